(** * Typing is stable under substitutions that preserve kinds *)

From Tycert Require Export Patterns.

Section Substitution.
Context {Δ : signature} (WD : well_declared).

(** [J] holds of every substitution instance of a judgement. *)
Definition everywhere (J : judgement type) : judgement type :=
  fun K Γ e τ => forall θ K', preserves K θ K' -> J K' (subst_env θ Γ) e (subst θ τ).
Definition everywhere_scheme (J : judgement scheme) : judgement scheme :=
  fun K Γ e σ => forall θ K', preserves K θ K' -> J K' (subst_env θ Γ) e (subst_scheme θ σ).

Lemma assumes_subst θ Γ x σ :
  locally_closed θ -> assumes Γ x σ -> assumes (subst_env θ Γ) x (subst_scheme θ σ).
Proof.
  intros C [E W]. split; [|now apply well_formed_subst]. unfold subst_env. now rewrite lookup_map, E.
Qed.

Lemma branches_subst has K θ K' Γ τ cs σss : preserves K θ K' ->
  Forall2 (branch (everywhere has) K Γ τ) cs σss ->
  Forall2 (branch has K' (subst_env θ Γ) (subst θ τ)) cs (map (map (subst_scheme θ)) σss).
Proof.
  intros P H. apply Forall2_map_r, (Forall2_impl _ _ _ _ H). intros ? ? _ _ [L p guard e σs G B].
  apply branch_at with L; intros; apart; rewrite <- subst_bind; [eapply G | apply B]; eauto.
Qed.

Lemma shared_subst has under claim :
  implies (shared (everywhere has) (everywhere under) (everywhere_scheme claim))
          (everywhere (shared has under claim)).
Proof.
  intros K Γ e0 τ0 S θ K' P. by_rule S;
    try apply (patterns_subst WD _ _ _ _ _ _ P) in shape;
    try apply (branches_subst _ _ _ _ _ _ _ _ P) in premise.
  - apply by_const.
  - apply by_abs with L. intros xs F. generalize (premise xs F _ _ P). now rewrite subst_bind.
  - apply by_app with (subst θ υ); [exact (function _ _ P) | auto].
  - apply by_let with L (subst_scheme θ σ); auto.
    intros xs F. generalize (premise xs F _ _ P). now rewrite subst_bind.
  - replace (subst θ (bundle τs)) with (bundle (map (subst θ) τs)) by now destruct τs as [|? []].
    apply by_rec with L (map (subst_scheme θ) σs).
    + apply Forall2_map_r, (Forall2_impl _ _ _ _ annotated). simpl. now intros ? ? _ _ H ->%H.
    + apply Forall2_map, (Forall2_impl _ _ _ _ instances). eauto using instance_subst.
    + intros fs F. apart. rewrite <- subst_bind.
      apply Forall2_map_r, (Forall2_impl _ _ _ _ (premise fs F)). auto.
  - apply by_form with (map (subst θ) τs); [eapply primitive_subst; eauto|].
    apply Forall2_map_r, (Forall2_impl _ _ _ _ premise). auto.
  - eapply by_match; eauto.
  - eapply by_cases; eauto.
  - eapply by_try; eauto.
Qed.

Lemma generalize_subst has : implies (generalize (everywhere has)) (everywhere_scheme (generalize has)).
Proof.
  intros K Γ e σ [L κs τ A premise] θ K' P. destruct (preserves_under P) as [L' under].
  apply generalize_at with (L ++ L'); [apply (allowed_subst θ _ _ (preserves_closed _ _ _ P) A)|].
  simpl. intros αs F. apart. destruct (under αs κs) as (P' & _ & <- & _); auto. now apply (premise αs).
Qed.

Lemma directed_subst binder other here :
  implies (directed binder other here) (everywhere (directed binder other here)).
Proof.
  apply (directed_induction binder other (fun here => everywhere (directed binder other here))).
  - intros ? K Γ x σ τ A I θ K' P. eapply dm'_var; [apply assumes_subst, A; apply P|].
    eapply instance_subst; eauto.
  - intros ? K Γ e τ C S θ K' P. apply dm'_shared; [apply (proper_subst θ (preserves_closed _ _ _ P) _ _ C)|].
    revert θ K' P. apply shared_subst. revert S. apply shared_mono; try easy. apply generalize_subst.
  - intros K Γ L κs e τ V premise θ K' P. destruct (preserves_under P) as [L' under].
    apply dm'_kind_gc with (L ++ L') (subst_row θ κs); [apply valid_row_subst, V; apply P|].
    intros αs F. apart. apply (premise αs); auto. now apply under.
Qed.

Lemma dm_subst : implies dm (everywhere_scheme dm).
Proof.
  apply dm_induction.
  - intros K Γ x σ A θ K' P. apply dm_taut, assumes_subst, A. apply P.
  - intros K Γ σ e σ' A M IH θ K' P.
    apply dm_inst with (subst_scheme θ σ); auto; [apply allowed_subst, A; apply P|].
    destruct M as [L κs τ premise], (preserves_under P) as [L' under].
    apply more_general_at with (L ++ L'). simpl. intros αs F. apart.
    destruct (under αs κs) as (P' & _ & <- & _); auto. eapply instance_subst; eauto.
  - intros K Γ L κs κs' e τ A V premise θ K' P. destruct (preserves_under P) as [L' under].
    apply (allowed_subst θ) in A; [|apply P]. unfold subst_scheme in *. simpl in *. rewrite map_app in *.
    apply dm_gen with (L ++ L'); auto; [apply valid_row_subst, V; apply P|].
    intros αs F. apart. destruct (under αs κs) as (P' & _ & <- & <-); auto. now apply (premise αs).
  - intros K Γ L σ e1 e2 σ' A bound premise θ K' P.
    apply dm_let with L (subst_scheme θ σ); auto; [apply allowed_subst, A; apply P|].
    intros xs F. generalize (premise xs F _ _ P). now rewrite subst_bind.
  - intros K Γ e τ C S θ K' P. apply dm_shared; [apply (proper_subst θ (preserves_closed _ _ _ P) _ _ C)|].
    exact (shared_subst (at_types dm) (at_types dm) dm _ _ _ _ S _ _ P).
  - intros K Γ L κs e σ V premise θ K' P. destruct (preserves_under P) as [L' under].
    apply dm_kind_gc with (L ++ L') (subst_row θ κs); [apply valid_row_subst, V; apply P|].
    intros αs F. apart. apply (premise αs); auto. now apply under.
Qed.

(** ** More kinds do no harm *)

Lemma directed_included binder other here K K' Γ e τ :
  included K K' -> directed binder other here K Γ e τ -> directed binder other here K' Γ e τ.
Proof.
  intros P%preserves_included D%directed_subst. specialize (D _ _ P).
  now rewrite subst_env_fixed, subst_fixed in D.
Qed.

Lemma generalize_included binder other here K K' Γ e σ : included K K' ->
  generalize (directed binder other here) K Γ e σ -> generalize (directed binder other here) K' Γ e σ.
Proof.
  intros I [L κs τ A premise]. apply generalize_at with L; eauto using directed_included, included_app.
Qed.

Lemma primitive_included K K' f τs τ : included K K' -> primitive K f τs τ -> primitive K' f τs τ.
Proof.
  intros P%preserves_included D%(primitive_subst WD P).
  rewrite map_fixed, subst_fixed in D; auto using subst_fixed.
Qed.

Lemma schemes_fixed θ σss :
  (forall α, In α (flat_map schemes_atoms σss) -> θ α = TVar α) -> map (map (subst_scheme θ)) σss = σss.
Proof.
  intros H. do 2 (apply map_fixed; intros). apply subst_scheme_fixed. intros. apply H.
  do 2 (eapply in_flat; eauto).
Qed.

Lemma patterns_included K K' σ ps σss : included K K' -> patterns K σ ps σss -> patterns K' σ ps σss.
Proof.
  intros P%preserves_included D%(patterns_subst WD _ _ _ _ _ _ P).
  now rewrite schemes_fixed, subst_scheme_fixed in D.
Qed.
End Substitution.
