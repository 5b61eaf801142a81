(** * A premise at one row of fresh type atoms holds at every row (Garrigue, section 5) *)

From Tycert Require Export Substitution.

Section TypeRenaming.
Context {Δ : signature} (WD : well_declared).

Lemma assign_in_use K Γ κs αs K' τs :
  fresh (in_use K Γ κs) (length κs) αs -> included K K' -> well_kinded K' τs κs ->
  preserves (kinding αs κs ++ K) (assign αs τs) K' /\ subst_env (assign αs τs) Γ = Γ.
Proof.
  unfold in_use, kenv_atoms. intros. apart.
  split; [now apply preserves_assign | eauto using subst_env_fixed, assign_other].
Qed.

Lemma directed_instantiate binder other here K Γ κs e τ αs K' τ' :
  fresh (in_use K Γ κs ++ atoms τ) (length κs) αs ->
  directed binder other here (kinding αs κs ++ K) Γ e (type_at αs τ) ->
  included K K' -> instance K' (κs ▷ τ) τ' -> directed binder other here K' Γ e τ'.
Proof.
  intros F D I (τs & W & ->). apart. destruct (assign_in_use K Γ κs αs K' τs) as [P fixed]; auto.
  apply (directed_subst WD) in D. specialize (D _ _ P). rewrite fixed, assign_at in D; auto; [apply W|].
  now rewrite (well_kinded_length _ _ _ W).
Qed.

(** A term with a scheme has all its instances. *)
Lemma generalize_instance binder other here K K' Γ e σ τ :
  generalize (directed binder other here) K Γ e σ -> included K K' -> instance K' σ τ ->
  directed binder other here K' Γ e τ.
Proof.
  intros [L κs υ _ premise].
  destruct (some_row (L ++ in_use K Γ κs ++ atoms υ) (length κs)) as [αs [F F']%fresh_app].
  eauto using directed_instantiate.
Qed.

Theorem directed_rename_types binder other here K Γ κs e τ αs βs :
  fresh (in_use K Γ κs ++ atoms τ) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  directed binder other here (kinding αs κs ++ K) Γ e (type_at αs τ) ->
  directed binder other here (kinding βs κs ++ K) Γ e (type_at βs τ).
Proof. eauto using directed_instantiate, included_kinding, instance_at. Qed.

Lemma renaming_in_use K Γ κs αs βs :
  fresh (in_use K Γ κs) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  let θ := assign αs (map TVar βs) in
  preserves (kinding αs κs ++ K) θ (kinding βs κs ++ K) /\ subst_env θ Γ = Γ /\
  (forall τ, fresh (atoms τ) (length κs) αs -> subst θ (type_at αs τ) = type_at βs τ) /\
  (forall κs', fresh (row_atoms κs') (length κs) αs -> subst_row θ (kinds_at αs κs') = kinds_at βs κs').
Proof.
  intros F F'. apply and_assoc. split; [eauto using assign_in_use, included_kinding, well_kinded_at|].
  split; intros; [apply assign_at | apply assign_kinds_at]; auto;
    now rewrite map_length, (fresh_length _ _ _ F').
Qed.

(** The premise of GEN. *)
Theorem dm_rename_types K Γ κs κs' e τ αs βs :
  fresh (in_use K Γ κs ++ scheme_atoms (κs' ▷ τ)) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  dm (kinding αs κs ++ K) Γ e (kinds_at αs κs' ▷ type_at αs τ) ->
  dm (kinding βs κs ++ K) Γ e (kinds_at βs κs' ▷ type_at βs τ).
Proof.
  unfold scheme_atoms. intros F F' D%(dm_subst WD). apart.
  destruct (renaming_in_use K Γ κs αs βs) as (P & fixed & on_type & on_kinds); auto.
  specialize (D _ _ P). unfold subst_scheme in D. simpl in *. now rewrite fixed, on_type, on_kinds in D.
Qed.

(** The premise of Kind GC, in either system. *)
Theorem dm_rename_kinds K Γ κs e σ αs βs :
  fresh (in_use K Γ κs ++ scheme_atoms σ) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  dm (kinding αs κs ++ K) Γ e σ -> dm (kinding βs κs ++ K) Γ e σ.
Proof.
  intros F F' D%(dm_subst WD). apart. destruct (renaming_in_use K Γ κs αs βs) as (P & fixed & _); auto.
  specialize (D _ _ P). rewrite fixed, subst_scheme_fixed in D; eauto using assign_other.
Qed.

Theorem directed_rename_kinds binder other here K Γ κs e τ αs βs :
  fresh (in_use K Γ κs ++ atoms τ) (length κs) αs -> fresh (map fst K) (length κs) βs ->
  directed binder other here (kinding αs κs ++ K) Γ e τ ->
  directed binder other here (kinding βs κs ++ K) Γ e τ.
Proof.
  intros F F' D. pose proof (proj1 (proper_one _ _) (directed_proper _ _ _ _ _ _ _ D)) as C.
  rewrite <- (open_closed (map TVar βs) τ C). apply directed_rename_types with αs; auto.
  unfold type_at. now rewrite open_closed.
Qed.

(** The premise of INST. *)
Theorem instance_rename K σ κs τ αs βs :
  fresh (in_use K [] κs ++ scheme_atoms σ ++ atoms τ) (length κs) αs ->
  fresh (map fst K) (length κs) βs ->
  instance (kinding αs κs ++ K) σ (type_at αs τ) -> instance (kinding βs κs ++ K) σ (type_at βs τ).
Proof.
  intros F F' I. apart. destruct (renaming_in_use K [] κs αs βs) as (P & _ & on_type & _); auto.
  apply (instance_subst P) in I. rewrite on_type, subst_scheme_fixed in I; eauto using assign_other.
Qed.

(** The premise of the rule for patterns. *)
Theorem match_instance_rename K σ κs ps σss αs βs :
  fresh (in_use K [] κs ++ scheme_atoms σ ++ flat_map schemes_atoms σss) (length κs) αs ->
  fresh (map fst K) (length κs) βs ->
  match_instance (kinding αs κs) K σ ps σss -> match_instance (kinding βs κs) K σ ps σss.
Proof.
  intros F F' M. apart. destruct (renaming_in_use K [] κs αs βs) as (P & _ & _ & on_kinds); auto.
  eapply (match_instance_subst WD) in M; [| exact P |].
  - rewrite schemes_fixed, subst_scheme_fixed in M; eauto using assign_other.
  - apply relabels_kinding; eauto; [|apply on_kinds; unfold in_use in *; now apart].
    apply update_row; eauto. rewrite map_length, (fresh_length _ _ _ F'). eauto.
Qed.
End TypeRenaming.
