(** * A premise at one row of fresh term atoms holds at every row (Garrigue, section 5) *)

From Tycert Require Export Induction.

Lemma bind_domain xs σs Γ : length xs = length σs -> map fst (bind xs σs Γ) = rev xs ++ map fst Γ.
Proof. intros. unfold bind. now rewrite map_app, map_rev, combine_fst. Qed.

Lemma lookup_bind x xs σs Γ σ :
  lookup x (bind xs σs Γ) = Some σ -> length xs = length σs ->
  In (x, σ) (combine xs σs) \/ ~ In x xs /\ lookup x Γ = Some σ.
Proof.
  unfold bind. rewrite lookup_app. intros E L. destruct (lookup x (rev _)) eqn:F.
  - inv E. left. now apply in_rev, lookup_In.
  - right. split; auto. rewrite <- (combine_fst xs σs L), in_rev, <- map_rev. clear - F.
    induction (rev _) as [|[y a]]; simpl in *; auto. destruct (N.eqb_spec x y); [easy | intuition].
Qed.

Lemma lookup_bound L x xs σs Γ σ :
  fresh L (length σs) xs -> In (x, σ) (combine xs σs) -> lookup x (bind xs σs Γ) = Some σ.
Proof.
  intros F I. unfold bind. rewrite lookup_app, (In_lookup _ _ σ); auto; [|now apply -> in_rev].
  rewrite map_rev, combine_fst by eauto. eauto using NoDup_rev.
Qed.

Lemma included_bind xs σs Γ : fresh (map fst Γ) (length σs) xs -> included Γ (bind xs σs Γ).
Proof.
  intros F. apply included_new. intros x. rewrite map_rev, combine_fst, <- in_rev by eauto. apply F.
Qed.

(** [r] moves finitely many atoms, and takes each variable of [Γ] to one of [Γ'] with its scheme. *)
Definition renames (Γ : env) (r : atom -> atom) (Γ' : env) :=
  (exists D, forall x, ~ In x D -> r x = x) /\
  forall x σ, lookup x Γ = Some σ -> lookup (r x) Γ' = Some σ.

Lemma renames_under Γ r Γ' : renames Γ r Γ' -> exists L, forall xs σs, fresh L (length σs) xs ->
  renames (bind xs σs Γ) r (bind xs σs Γ') /\
  forall k e, term_at xs (rename r k e) = rename r 0 (term_at xs e).
Proof.
  intros [[D finite] R]. exists (D ++ map fst Γ'). intros xs σs F. apart.
  assert (fixed : forall x, In x xs -> r x = x) by (intros; now apply finite, H).
  split; [split; eauto | intros; now rewrite (rename_at r xs k), map_fixed].
  intros x σ [I | [_ E]]%lookup_bind; eauto.
  - rewrite fixed; eauto using lookup_bound, in_combine_l.
  - apply included_bind; auto.
Qed.

Section TermRenaming.
Context {Δ : signature}.

Definition renamed {X} (J : judgement X) : judgement X :=
  fun K Γ e x => forall r Γ', renames Γ r Γ' -> J K Γ' (rename r 0 e) x.

Lemma allowed_rename r k e σ : allowed e σ -> allowed (rename r k e) σ.
Proof. now apply allowed_replace. Qed.

Lemma branches_rename has K Γ r Γ' τ cs σss : renames Γ r Γ' ->
  Forall2 (branch (renamed has) K Γ τ) cs σss ->
  Forall2 (branch has K Γ' τ) (map (map_case (rename r) 0) cs) σss.
Proof.
  intros [L' under]%renames_under H. apply Forall2_map_l, (Forall2_impl _ _ _ _ H).
  intros ? ? _ _ [L p guard e σs G B]. apply branch_at with (L ++ L').
  - intros g E xs F. destruct guard; inv E. apart. destruct (under xs σs) as [? ->]; auto. eapply G; eauto.
  - intros xs F. apart. destruct (under xs σs) as [? ->]; auto. now apply (B xs).
Qed.

Lemma shared_rename has under claim :
  implies (shared (renamed has) (renamed under) (renamed claim)) (renamed (shared has under claim)).
Proof.
  intros K Γ e0 τ0 S r Γ' R. destruct (renames_under _ _ _ R) as [L' go]. by_rule S;
    try (apply (branches_rename _ _ _ _ _ _ _ _ R) in premise; rewrite <- (heads_map (rename r) 0) in shape);
    simpl; fold (rename r).
  - apply by_const.
  - apply by_abs with (L ++ L'). intros xs F. apart.
    destruct (go xs [[] ▷ τ]) as [? ->]; auto. now apply (premise xs).
  - apply by_app with υ; auto.
  - apply by_let with (L ++ L') σ; auto. intros xs F. apart.
    destruct (go xs [σ]) as [? ->]; auto. now apply (premise xs).
  - apply by_rec with (L ++ L') σs; auto. intros fs F. apart.
    apply Forall2_map_l, (Forall2_impl _ _ _ _ (premise fs H)). intros.
    destruct (go fs σs) as [? ->]; auto.
  - apply by_form with τs; auto. apply Forall2_map_l, (Forall2_impl _ _ _ _ premise). auto.
  - eapply by_match; eauto.
  - eapply by_cases; eauto.
  - eapply by_try; eauto.
Qed.

Lemma generalize_rename has : implies (generalize (renamed has)) (renamed (generalize has)).
Proof.
  intros K Γ e σ [L κs τ A premise] r Γ' R. apply generalize_at with L; [now apply allowed_rename|].
  intros. now apply premise.
Qed.

Lemma directed_rename binder other here :
  implies (directed binder other here) (renamed (directed binder other here)).
Proof.
  apply (directed_induction binder other (fun here => renamed (directed binder other here))).
  - intros ? K Γ x σ τ [E W] I r Γ' [_ R]. apply dm'_var with σ; [split|]; auto.
  - intros ? K Γ e τ C S r Γ' R. apply dm'_shared; auto.
    revert r Γ' R. apply shared_rename. revert S. apply shared_mono; try easy. apply generalize_rename.
  - intros K Γ L κs e τ V premise r Γ' R. apply dm'_kind_gc with L κs; auto. intros. now apply premise.
Qed.

Lemma dm_rename : implies dm (renamed dm).
Proof.
  apply dm_induction.
  - intros K Γ x σ [E W] r Γ' [_ R]. apply dm_taut. split; auto.
  - intros K Γ σ e σ' A M IH r Γ' R. apply dm_inst with σ; auto using allowed_rename.
  - intros K Γ L κs κs' e τ A V premise r Γ' R. apply dm_gen with L; auto using allowed_rename.
    intros. now apply premise.
  - intros K Γ L σ e1 e2 σ' A bound premise r Γ' R. destruct (renames_under _ _ _ R) as [L' go].
    apply (allowed_rename r 0) in A. simpl in *. fold (rename r) in *.
    apply dm_let with (L ++ L') σ; auto. intros xs F. apart.
    destruct (go xs [σ]) as [? ->]; auto. now apply (premise xs).
  - intros K Γ e τ C S r Γ' R. apply dm_shared; auto.
    exact (shared_rename (at_types dm) (at_types dm) dm _ _ _ _ S _ _ R).
  - intros K Γ L κs e σ V premise r Γ' R. apply dm_kind_gc with L κs; auto. intros. now apply premise.
Qed.

Theorem rename_terms {X} (J : judgement X) K Γ σs e x xs ys :
  implies J (renamed J) ->
  fresh (term_atoms e) (length σs) xs -> fresh (map fst Γ) (length σs) ys ->
  J K (bind xs σs Γ) (term_at xs e) x -> J K (bind ys σs Γ) (term_at ys e) x.
Proof.
  intros stable F F' D%stable. set (r := update xs ys (fun x => x)).
  assert (row : map r xs = ys) by (apply update_row; eauto; now rewrite (fresh_length _ _ _ F'); eauto).
  replace (term_at ys e) with (rename r 0 (term_at xs e)).
  2: { rewrite (rename_at r xs 0), row, rename_fixed; auto. intros y I. unfold r.
       rewrite update_other; eauto using fresh_outside. }
  apply D. split; [exists xs; apply update_other|].
  intros y σ [(i & ? & ?)%In_combine | [new E]]%lookup_bind; eauto.
  - eapply lookup_bound, In_combine; eauto. exists i. rewrite <- row. auto using map_nth_error.
  - unfold r. rewrite update_other by auto. now apply included_bind.
Qed.
End TermRenaming.
