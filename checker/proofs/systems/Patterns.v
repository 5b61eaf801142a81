(** * Forms and patterns under substitution *)

From Tycert Require Export Induction.

Section Patterns.
Context {Δ : signature} (WD : well_declared).

Lemma select_map (f : type -> type) js τs : select js (map f τs) = map (option_map f) (select js τs).
Proof. unfold select. rewrite map_map. apply map_ext. intros. apply nth_error_map. Qed.

Section Preserving.
Context {K θ K'} (P : preserves K θ K').

Lemma builds_subst c i τs τ : builds K c i τs τ -> builds K' c i (map (subst θ) τs) (subst θ τ).
Proof.
  intros [υs C found W -> ->].
  pose proof (fun τ => declared_atoms _ _ τ (constructor_declared _ _ _ WD found)) as none.
  apply builds_at with (map (subst θ) υs) C; auto.
  - apply (well_kinded_subst P) in W. rewrite subst_row_fixed in W; auto.
    intros α (κ & ? & (τ & ? & I)%in_flat_map)%in_flat_map. rewrite none in I; eauto. easy.
  - rewrite map_map. apply map_ext_in. intros τ I. rewrite subst_open by apply P. f_equal.
    apply subst_fixed. now rewrite none by auto.
  - simpl. now rewrite firstn_map.
Qed.

Lemma same_subst τ τs : Forall (eq τ) τs -> Forall (eq (subst θ τ)) (map (subst θ) τs).
Proof. induction 1; constructor; subst; auto. Qed.

Lemma primitive_subst f τs τ : primitive K f τs τ -> primitive K' f (map (subst θ) τs) (subst θ τ).
Proof.
  destruct 1; try match goal with H : builds _ _ _ _ _ |- _ => apply builds_subst in H end;
    try match goal with H : has_kind _ _ _ |- _ => apply (has_kind_subst P) in H end;
    simpl in *; econstructor; rewrite ?map_length, ?combine_map; eauto using same_subst, map_nth_error.
  - rewrite select_map, H1, !map_map. reflexivity.
  - destruct H2 as [js C ? ? ? E]. apply keeps_at with js C; rewrite ?map_length, ?select_map, ?E; auto.
Qed.

Lemma splits_subst f τs τ : splits K f τs τ -> splits K' f (map (subst θ) τs) (subst θ τ).
Proof.
  destruct 1; try match goal with H : builds _ _ _ _ _ |- _ => apply builds_subst in H end;
    try match goal with H : has_kind _ _ _ |- _ => apply (has_kind_subst P) in H end;
    simpl in *; constructor; auto using same_subst.
Qed.

Lemma rebuilds_subst p : forall τ τ', rebuilds K p τ τ' -> rebuilds K' p (subst θ τ) (subst θ τ').
Proof.
  by_pattern p; intros τ τ' R; inv R; try (constructor; auto; fail).
  apply rebuild_form with (map (subst θ) τs) (map (subst θ) τs');
    auto using splits_subst, primitive_subst.
  - destruct f; auto; unfold rebuildable in *; rewrite map_length, !select_map; now f_equal.
  - match goal with H : Forall3 _ _ _ _ |- _ => clear - H IH; induction H end;
      constructor; simpl in *; auto.
Qed.

(** [θ] gives the variables of [B] distinct names in [B']. *)
Definition relabels (B B' : kenv) :=
  (forall α κ, In (α, κ) B -> exists β, θ α = TVar β /\ In (β, map_kind (subst θ) κ) B') /\
  (forall α α', In α (map fst B) -> In α' (map fst B) -> θ α = θ α' -> α = α').

Context {B B'} (R : relabels B B').

Lemma generalises_subst σ τ : generalises B σ τ -> generalises B' (subst_scheme θ σ) (subst θ τ).
Proof.
  intros (αs & distinct & -> & H). destruct R as [named injective].
  set (r α := match θ α with TVar β => β | _ => α end).
  assert (own : forall α, In α αs -> In α (map fst B) /\ θ α = TVar (r α)).
  { intros α (_ & _ & κ & I & _)%(Forall2_In _ _ _ _ H). split; [exact (in_map fst _ _ I)|].
    unfold r. now destruct (named _ _ I) as (β & -> & _). }
  assert (row : map TVar (map r αs) = map (subst θ) (map TVar αs)).
  { rewrite !map_map. apply map_ext_in. intros α I. symmetry. now apply own. }
  exists (map r αs). unfold type_at, kinds_at. simpl.
  rewrite row, <- subst_open, <- subst_open_kinds by apply P.
  split; [|split; auto].
  - clear H row. induction distinct as [|α αs new]; simpl in *; constructor; auto.
    intros (α' & E & I)%in_map_iff. destruct (own α), (own α'); auto.
    rewrite (injective α α') in new; auto. congruence.
  - apply Forall2_map, (Forall2_impl _ _ _ _ H). intros α κ _ _ (κ' & I & ? & ?).
    unfold r. destruct (named _ _ I) as (β & -> & ?). eauto 6 using entails_map.
Qed.

Lemma matches_subst σs p : forall τ,
  matches K B σs p τ -> matches K' B' (map (subst_scheme θ) σs) p (subst θ τ).
Proof.
  by_pattern p; intros τ M; inv M; econstructor;
    eauto using map_nth_error, generalises_subst, splits_subst, rebuilds_subst.
  apply Forall2_map_r. eapply Forall2_impl; eauto.
Qed.
End Preserving.

Lemma handled_fixed f ps : map_kind f (handled ps) = handled ps.
Proof. unfold handled. now destruct stateful, (fold_right union (Some []) (map tags ps)). Qed.

Lemma match_instance_subst θ B K B' K' σ ps σss :
  preserves (B ++ K) θ (B' ++ K') -> @relabels θ B B' -> match_instance B K σ ps σss ->
  match_instance B' K' (subst_scheme θ σ) ps (map (map (subst_scheme θ)) σss).
Proof.
  intros P R (τ & I & H & M). exists (subst θ τ). split; [eapply instance_subst; eauto|]. split.
  - rewrite <- (handled_fixed (subst θ)). eapply has_kind_subst; eauto.
  - apply Forall2_map_r, (Forall2_impl _ _ _ _ M). intros. eapply matches_subst; eauto.
Qed.

Lemma relabels_kinding θ αs βs κs κs' :
  map θ αs = map TVar βs -> NoDup βs -> subst_row θ (kinds_at αs κs) = kinds_at βs κs' ->
  @relabels θ (kinding αs κs) (kinding βs κs').
Proof.
  intros row distinct opened.
  assert (named : forall i α, nth_error αs i = Some α -> exists β, nth_error βs i = Some β /\ θ α = TVar β).
  { intros i α E%(map_nth_error θ). rewrite row in E. now apply nth_error_map_inv. }
  split.
  - intros α κ (i & (β & ? & ?)%named & ?)%In_combine. exists β. split; auto.
    apply In_combine. exists i. rewrite <- opened. auto using map_nth_error.
  - intros α α' ([a κ] & <- & (i & E & _)%In_combine)%in_map_iff ([a' κ'] & <- & (j & E' & _)%In_combine)%in_map_iff.
    simpl. destruct (named _ _ E) as (β & Eβ & ->), (named _ _ E') as (β' & ? & ->). intros [= <-].
    replace j with i in *; [congruence|].
    apply (proj1 (NoDup_nth_error βs) distinct); [eauto using nth_error_lt | congruence].
Qed.

Lemma patterns_subst K θ K' σ ps σss : preserves K θ K' ->
  patterns K σ ps σss -> patterns K' (subst_scheme θ σ) ps (map (map (subst_scheme θ)) σss).
Proof.
  intros P [L κs V numbered premise]. destruct (preserves_under P) as [L' under].
  apply patterns_at with (L ++ L') (subst_row θ κs).
  - apply valid_row_subst; [apply P | auto].
  - rewrite numbered, map_map. apply map_ext. intros. now rewrite map_length.
  - intros βs F. apart. destruct (under βs κs) as (P' & fixed & _ & opened); auto.
    eapply match_instance_subst; eauto. apply relabels_kinding; eauto. now apply map_ext_in.
Qed.
End Patterns.
