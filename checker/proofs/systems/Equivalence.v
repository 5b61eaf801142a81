(** * DM and DM' derive the same schemes (Dubois, section 5) *)

From Tycert Require Export TypeRenaming.

Section Equivalence.
Context {Δ : signature} (WD : well_declared).

Lemma fresh_none L αs : fresh L 0 αs -> αs = [].
Proof. now intros ?%fresh_length%length_zero_iff_nil. Qed.

Lemma none_fresh L : fresh L 0 [].
Proof. repeat split; [constructor | easy]. Qed.

Lemma generalize_type (has : judgement type) K Γ e τ :
  proper 0 [τ] -> has K Γ e τ -> generalize has K Γ e ([] ▷ τ).
Proof.
  intros C D. apply generalize_at with []; [now apply allowed_type|].
  intros ? ->%fresh_none. unfold type_at. now rewrite open_nil.
Qed.

Lemma generalized_type has K Γ e τ : generalize has K Γ e ([] ▷ τ) -> has K Γ e τ.
Proof.
  inversion_clear 1 as [L ? ? _ premise]. rewrite <- open_nil. exact (premise [] (none_fresh L)).
Qed.

(** ** DM' is sound *)

Lemma generalize_dm : implies (generalize (at_types dm)) dm.
Proof.
  intros K Γ e σ [L κs τ A premise]. rewrite <- (app_nil_r κs).
  apply dm_gen with L; [now rewrite app_nil_r | apply A | exact premise].
Qed.

Theorem dm'_sound : implies dm' (at_types dm).
Proof.
  apply (directed_induction true true (fun _ => at_types dm)).
  - intros _ K Γ x σ τ A I. apply dm_inst with σ; [| |now apply dm_taut].
    + eapply allowed_type, instance_proper, I. apply A.
    + apply more_general_at with []. intros ? ->%fresh_none. unfold type_at. now rewrite open_nil.
  - intros _ K Γ e τ C S. apply dm_shared; auto. revert S. apply shared_mono; try easy.
    apply generalize_dm.
  - intros K Γ L κs e τ. apply dm_kind_gc.
Qed.

Theorem dm'_scheme_sound : implies dm'_scheme dm.
Proof. intros K Γ e σ D. apply generalize_dm. revert D. apply generalize_mono, dm'_sound. Qed.

(** ** DM' is complete *)

(** To derive a scheme, it is enough to derive its instances under any further kinds. *)
Lemma by_instances K Γ e σ : allowed e σ ->
  (forall K' τ, included K K' -> instance K' σ τ -> dm' K' Γ e τ) -> dm'_scheme K Γ e σ.
Proof.
  destruct σ as [κs τ]. intros A H. apply generalize_at with (map fst K); auto.
  eauto using included_kinding, instance_at.
Qed.

Lemma well_kinded_split K τs κs κs' : valid_row κs -> well_kinded K τs (κs ++ κs') ->
  exists υs υs', τs = υs ++ υs' /\ well_kinded K υs κs /\ well_kinded K υs' (open_kinds υs κs').
Proof.
  intros V [C H]. unfold open_kinds in H. rewrite map_app in H.
  apply Forall2_app_inv_r in H as (υs & υs' & first & rest & ->). exists υs, υs'.
  assert (proper 0 υs /\ proper 0 υs') as [Cυ Cυ'] by (rewrite !proper_closed in *; auto using in_or_app).
  pose proof (Forall2_length _ _ _ first) as L. rewrite map_length in L.
  repeat split; auto; unfold open_kinds.
  - erewrite map_ext_in; [exact first|]. intros κ I. apply map_kind_ext. intros τ ?.
    rewrite <- open_open, (open_closed υs'); auto. apply closed_open; auto.
    rewrite Nat.add_0_r, L. eapply valid_closed; eauto. revert I. now apply Forall_forall.
  - erewrite map_row; [exact rest|]. intros. now apply open_open.
Qed.

Theorem dm'_complete : implies dm dm'_scheme.
Proof.
  apply dm_induction.
  - intros K Γ x σ A. apply by_instances; [split; [apply A | left; apply orb_true_r]|].
    intros. eapply dm'_var; eauto.
  - intros K Γ σ e σ' A M IH. destruct M as [L κs τ premise]. apply generalize_at with (L ++ map fst K); auto.
    intros αs F. apart. eapply (generalize_instance WD); eauto using included_kinding.
  - intros K Γ L κs κs' e τ A V premise. apply by_instances; auto.
    intros K' ? I (τs & (υs & υs' & -> & W & W')%well_kinded_split & ->); auto.
    pick αs outside (L ++ in_use K Γ κs ++ row_atoms κs' ++ atoms τ) of (length κs).
    destruct (assign_in_use K Γ κs αs K' υs) as [P fixed]; auto.
    assert (D := premise αs H). eapply generalize_mono, generalize_subst in D; [|apply (directed_subst WD)].
    specialize (D _ _ P). unfold subst_scheme in D. simpl in *.
    rewrite <- (well_kinded_length _ _ _ W) in *.
    rewrite fixed, assign_at, assign_kinds_at in D by (apply W || auto).
    eapply (generalize_instance WD); eauto. exists υs'. split; auto. symmetry. apply open_open, W.
  - intros K Γ L σ e1 e2 σ' A bound premise. apply by_instances; auto. intros K' τ I inst.
    apply dm'_shared; [eapply instance_proper, inst; apply A|].
    apply by_let with L σ; [eapply (generalize_included WD); eauto|].
    intros xs F. eapply (generalize_instance WD); eauto. now apply premise.
  - intros K Γ e τ C S. apply generalize_type, dm'_shared; auto. revert S.
    apply shared_mono; try easy; intros ? ? ? ?; apply generalized_type.
  - intros K Γ L κs e σ V premise. apply by_instances.
    { pick αs outside L of (length κs). now destruct (premise αs). }
    intros K' τ I inst. apply dm'_kind_gc with (L ++ map fst K') κs; auto. intros αs F. apart.
    eapply (generalize_instance WD); [now apply (premise αs) | now apply included_app |].
    eapply instance_included, inst. now apply included_kinding.
Qed.

Lemma claims_mono J J' K items : implies J J' -> forall Γ, claims J K Γ items -> claims J' K Γ items.
Proof. intros H. induction items as [|[]]; simpl; intuition. Qed.
End Equivalence.
