(** * Entailment, validity and instances under substitution *)

From Tycert Require Export Types.

Section Kinds.
Context {Δ : signature}.

Lemma within_refl high : within high high.
Proof. destruct high; simpl; auto using incl_refl. Qed.

Lemma within_trans a b c : within a b -> within b c -> within a c.
Proof. destruct a, b, c; simpl; eauto using incl_tran; easy. Qed.

Lemma remembers_within high high' l :
  within high high' -> remembers high l = true -> remembers high' l = true.
Proof.
  destruct high, high'; simpl; try easy. rewrite !orb_true_iff, !among_In. firstorder.
Qed.

Lemma entails_Kind s low high R s' low' high' R' :
  entails (Kind s low high R) (Kind s' low' high' R') <->
  s = s' /\ incl low' low /\ within high high' /\
  forall l τ, In (l, τ) R' -> remembers high l = true -> In (l, τ) R.
Proof.
  simpl. split; intros (? & ? & ? & H'); repeat split; auto.
  - intros. now apply H', filter_In.
  - intros [l τ] []%filter_In. auto.
Qed.

Lemma entails_refl κ : entails κ κ.
Proof. destruct κ; [easy|]. apply entails_Kind. auto using incl_refl, within_refl. Qed.

Lemma entails_trans a b c : entails a b -> entails b c -> entails a c.
Proof.
  destruct a, b, c; try easy. rewrite !entails_Kind. intros (-> & ? & ? & ?) (-> & ? & ? & ?).
  repeat split; eauto using incl_tran, within_trans, remembers_within.
Qed.

Lemma entails_map f κ κ' : entails κ κ' -> entails (map_kind f κ) (map_kind f κ').
Proof.
  destruct κ, κ'; try easy. unfold map_kind. rewrite !entails_Kind. intros (? & ? & ? & ?).
  repeat split; auto. intros l τ. rewrite !In_relation. intros (? & ? & ?). eauto.
Qed.

Lemma valid_map n m f κ : (forall τ, closed n τ -> closed m (f τ)) -> valid n κ -> valid m (map_kind f κ).
Proof.
  intros F. pose proof (entries_map f κ) as E. destruct κ; [easy|].
  intros (C & ? & coherent & ?). simpl in *. rewrite E. split; [|split; [|split]]; auto.
  - rewrite proper_closed in *. intros ? (? & <- & ?)%in_map_iff. auto.
  - intros l τ τ' ? (? & ? & ->)%In_relation (? & ? & ->)%In_relation. f_equal. eauto.
Qed.

Lemma valid_closed n κ τ : valid n κ -> In τ (entries κ) -> closed n τ.
Proof. destruct κ; [easy|]. intros [C _]. now apply proper_closed. Qed.

Lemma valid_open τs n κs :
  proper 0 τs -> Forall (valid (length τs + n)) κs -> Forall (valid n) (open_kinds τs κs).
Proof.
  intros C V. apply Forall_map. revert V. apply Forall_impl. intros κ. apply valid_map.
  auto using closed_open.
Qed.

Lemma valid_kinding αs κs :
  valid_row κs -> length αs = length κs -> Forall (valid 0) (map snd (kinding αs κs)).
Proof.
  intros V L. rewrite kinding_kinds by auto. apply valid_open; auto.
  now rewrite map_length, Nat.add_0_r, L.
Qed.

Lemma valid_row_subst θ κs : locally_closed θ -> valid_row κs -> valid_row (subst_row θ κs).
Proof.
  unfold valid_row. intros C. rewrite map_length, Forall_map. apply Forall_impl. intros κ.
  apply valid_map. now apply closed_subst.
Qed.

Lemma well_formed_subst θ σ : locally_closed θ -> well_formed σ -> well_formed (subst_scheme θ σ).
Proof.
  intros C [V P]. split; simpl; [now apply valid_row_subst|].
  rewrite map_length. exact (proper_subst θ C _ _ P).
Qed.

Lemma has_kind_entails K τ κ κ' : has_kind K τ κ -> entails κ κ' -> has_kind K τ κ'.
Proof.
  intros [|α κ0 κ1 ? ?] E; [destruct κ'; [constructor | easy]|].
  eauto using kind_var, entails_trans.
Qed.

Lemma has_kind_included K K' τ κ : included K K' -> has_kind K τ κ -> has_kind K' τ κ.
Proof. intros I []; eauto using kind_any, kind_var. Qed.

Lemma well_kinded_length K τs κs : well_kinded K τs κs -> length τs = length κs.
Proof. intros [_ H%Forall2_length]. now rewrite open_kinds_length in H. Qed.

Lemma well_kinded_included K K' τs κs : included K K' -> well_kinded K τs κs -> well_kinded K' τs κs.
Proof. intros I [? H']. split; auto. apply (Forall2_impl _ _ _ _ H'). eauto using has_kind_included. Qed.

Lemma instance_included K K' σ τ : included K K' -> instance K σ τ -> instance K' σ τ.
Proof. intros I (τs & ? & ?). exists τs. eauto using well_kinded_included. Qed.

(** Fresh atoms have the kinds that they are introduced with. *)
Lemma well_kinded_at L K αs κs :
  fresh L (length κs) αs -> well_kinded (kinding αs κs ++ K) (map TVar αs) κs.
Proof.
  intros F. split; auto. apply Forall2_map_l. eapply Forall2_impl.
  { apply lookup_combine; [eauto | rewrite open_kinds_length; eauto]. }
  intros α κ _ _ E. apply kind_var with κ; [|apply entails_refl].
  rewrite lookup_app. unfold kinding, kinds_at. now rewrite E.
Qed.

Lemma instance_at L K αs κs τ :
  fresh L (length κs) αs -> instance (kinding αs κs ++ K) (κs ▷ τ) (type_at αs τ).
Proof. exists (map TVar αs). eauto using well_kinded_at. Qed.

Lemma instance_type K τ : instance K ([] ▷ τ) τ.
Proof. exists []. repeat constructor. now rewrite open_nil. Qed.

Lemma instance_proper K σ τ : well_formed σ -> instance K σ τ -> proper 0 [τ].
Proof.
  intros [_ P%proper_one] (τs & W & ->). apply proper_one, closed_open; [apply W|].
  now rewrite Nat.add_0_r, (well_kinded_length _ _ _ W).
Qed.

(** ** Substitutions that preserve kinds: K' ⊢ θ : K *)

Record preserves (K : kenv) (θ : atom -> type) (K' : kenv) : Prop := {
  preserves_closed : locally_closed θ;
  preserves_finite : exists D, forall α, ~ In α D -> θ α = TVar α;
  preserves_kinds : forall α κ, lookup α K = Some κ -> has_kind K' (θ α) (map_kind (subst θ) κ)
}.

Section Preserves.
Context {K θ K'} (P : preserves K θ K').

Lemma has_kind_subst τ κ : has_kind K τ κ -> has_kind K' (subst θ τ) (map_kind (subst θ) κ).
Proof.
  intros [|α κ0 κ1 E ?]; [constructor|].
  eapply has_kind_entails; [apply P, E | now apply entails_map].
Qed.

Lemma well_kinded_subst τs κs :
  well_kinded K τs κs -> well_kinded K' (map (subst θ) τs) (subst_row θ κs).
Proof.
  intros [C H]. split; [apply proper_subst; [apply P | auto]|].
  rewrite <- subst_open_kinds by apply P. apply Forall2_map, (Forall2_impl _ _ _ _ H).
  auto using has_kind_subst.
Qed.

Lemma instance_subst σ τ : instance K σ τ -> instance K' (subst_scheme θ σ) (subst θ τ).
Proof.
  intros (τs & W & ->). exists (map (subst θ) τs).
  split; [now apply well_kinded_subst | apply subst_open, P].
Qed.

(** A substitution goes under a binder whose atoms are fresh enough. *)
Lemma preserves_under : exists L, forall αs κs, fresh L (length κs) αs ->
  preserves (kinding αs κs ++ K) θ (kinding αs (subst_row θ κs) ++ K') /\
  (forall α, In α αs -> θ α = TVar α) /\
  (forall τ, subst θ (type_at αs τ) = type_at αs (subst θ τ)) /\
  (forall κs, subst_row θ (kinds_at αs κs) = kinds_at αs (subst_row θ κs)).
Proof.
  destruct P as [C [D finite] kinds]. exists (D ++ map fst K'). intros αs κs F. apart.
  assert (fixed : forall α, In α αs -> θ α = TVar α) by (intros; now apply finite, H).
  assert (row : map (subst θ) (map TVar αs) = map TVar αs) by (rewrite map_map; now apply map_ext_in).
  assert (opened : forall κs, subst_row θ (kinds_at αs κs) = kinds_at αs (subst_row θ κs)).
  { intros. unfold kinds_at. now rewrite subst_open_kinds, row. }
  repeat split; eauto; [|intros; unfold type_at; now rewrite subst_open, row].
  intros α κ. rewrite lookup_app. destruct (lookup α (kinding αs κs)) eqn:E.
  - intros [= ->]. rewrite fixed by exact (in_combine_l _ _ _ _ (lookup_In _ _ _ E)).
    eapply kind_var; [|apply entails_refl]. unfold kinding in *.
    now rewrite lookup_app, <- opened, combine_map, lookup_map, E.
  - intros found%kinds. revert found. apply has_kind_included, included_kinding.
    now rewrite map_length.
Qed.
End Preserves.

Lemma preserves_included K K' : included K K' -> preserves K TVar K'.
Proof.
  intros I. split; [easy | now exists [] |]. intros α κ E.
  rewrite map_kind_fixed by auto using subst_fixed. eauto using kind_var, entails_refl.
Qed.

(** Well-kinded arguments may take the place of fresh atoms. *)
Lemma preserves_assign K K' αs κs τs :
  fresh (row_atoms (map snd K)) (length κs) αs -> fresh (row_atoms κs) (length κs) αs ->
  fresh (map fst K) (length κs) αs -> included K K' -> well_kinded K' τs κs ->
  preserves (kinding αs κs ++ K) (assign αs τs) K'.
Proof.
  intros FK Fκ FD I W. rewrite <- (well_kinded_length _ _ _ W) in *. destruct W as [C W].
  split; [now apply assign_closed | exists αs; apply update_other |].
  intros α κ. rewrite lookup_app. destruct (lookup α (kinding αs κs)) eqn:E.
  - intros [= ->]. apply lookup_In, In_combine in E as (i & Eα & Eκ).
    rewrite <- (assign_kinds_at αs), <- (assign_row _ _ _ FK) in W at 1 by auto.
    eapply Forall2_at; [exact W | | eapply map_nth_error, Eκ].
    exact (map_nth_error _ _ _ (map_nth_error TVar _ _ Eα)).
  - intros found. erewrite assign_other, map_kind_fixed; eauto using lookup_domain.
    + eauto using kind_var, entails_refl.
    + intros τ ?. apply subst_fixed. intros β. apply assign_other with (n := length τs).
      apply lookup_In, (in_map snd) in found. eauto using fresh_entry.
Qed.
End Kinds.
