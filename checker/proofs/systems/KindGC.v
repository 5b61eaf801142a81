(** * Kind GC can be made canonical, and then eliminated (Garrigue, section 5)

    One induction moves each Kind GC towards the root. At a generalisation, the kinds become
    further quantifiers. Polymorphic recursion cannot take more, since each recursive call would
    need kinds of its own: there, a canonical derivation keeps its Kind GC. *)

From Tycert Require Export Extensions TermRenaming.

Section KindGC.
Context {Δ : signature} (WD : well_declared).

Section Hoisting.
(** Whether Kind GC may stay under a binder. *)
Variable binder : bool.
Notation plain := (directed binder false false).
Notation claimed := (generalize (directed binder false binder)).

Definition larger (Γ Γ' : env) := Forall2 (fun a b => fst a = fst b /\ enlarges (snd a) (snd b)) Γ Γ'.
Definition movable e := binder = false -> monomorphic e.

Definition hoists : judgement type :=
  fun K Γ e τ => forall Γ', movable e -> larger Γ Γ' -> ultimately K (fun K => plain K Γ' e τ).

Lemma larger_refl Γ : larger Γ Γ.
Proof. apply Forall2_same. auto using enlarges_refl. Qed.

Lemma larger_bind σs σs' Γ Γ' xs :
  Forall2 enlarges σs σs' -> larger Γ Γ' -> larger (bind xs σs Γ) (bind xs σs' Γ').
Proof.
  intros H L. apply Forall2_app, L. apply Forall2_rev. revert xs. induction H; intros [|]; simpl; auto.
Qed.

Lemma unchanged σs : Forall2 enlarges σs σs.
Proof. auto using Forall2_same, enlarges_refl. Qed.

Lemma movable_at xs e : movable e -> movable (term_at xs e).
Proof.
  unfold movable, monomorphic, term_at, open_under. rewrite gather_replace; auto; [|easy].
  intros k i. destruct (i <? k); [easy | apply variable_nth].
Qed.

(** Proves that a part of a movable term is movable. *)
Ltac part M :=
  let B := fresh in let I := fresh in
  intros B I; apply (M B); simpl; rewrite ?in_app_iff, ?in_flat_map; eauto.

Lemma plain_monotone Γ e τ : monotone (fun K => plain K Γ e τ).
Proof. intros K K'. apply (directed_included WD). Qed.

Lemma hoist_binder L K Γ Γ' σs σs' e τ :
  (forall xs, fresh L (length σs) xs -> hoists K (bind xs σs Γ) (term_at xs e) τ) ->
  movable e -> larger Γ Γ' -> Forall2 enlarges σs σs' ->
  ultimately K (fun K => forall xs, fresh (map fst Γ') (length σs') xs ->
    plain K (bind xs σs' Γ') (term_at xs e) τ).
Proof.
  intros premise M G H. pick xs outside (L ++ term_atoms e) of (length σs).
  apply (ultimately_impl _ _ _ (premise xs H0 _ (movable_at _ _ M) (larger_bind _ _ _ _ xs H G))).
  intros K' _ D ys F. rewrite (Forall2_length _ _ _ H) in *. eapply rename_terms; eauto using directed_rename.
Qed.

Lemma hoist_branches K Γ Γ' τ cs σss :
  Forall2 (branch hoists K Γ τ) cs σss -> movable (Cases cs) -> larger Γ Γ' ->
  ultimately K (fun K => Forall2 (branch plain K Γ' τ) cs σss).
Proof.
  intros H M G. apply (ultimately_each K (fun K => branch plain K Γ' τ)).
  { intros c σs K1 K2 I [L ? ? ? ? ? ?]. apply branch_at with L; intros; eapply (directed_included WD); eauto. }
  apply (Forall2_impl _ _ _ _ H). intros c σs I _ B. destruct B as [L p guard e σs Hg He].
  assert (body := fun M => hoist_binder _ _ _ _ _ _ _ _ He M G (unchanged σs)).
  assert (movable e /\ forall g, guard = Some g -> movable g) as [Me Mg].
  { split; [|intros g ->]; part M; eexists; (split; [exact I|]); simpl; auto using in_or_app. }
  destruct guard as [g|].
  - apply (ultimately_both _ _ _ _ (body Me) (hoist_binder _ _ _ _ _ _ _ _ (Hg g eq_refl) (Mg g eq_refl) G (unchanged σs))).
    + intros K1 K2 ? ? ? ?. eapply (directed_included WD); eauto.
    + intros. apply branch_at with (map fst Γ'); auto. now intros ? [= <-].
  - apply (ultimately_impl _ _ _ (body Me)). intros. now apply branch_at with (map fst Γ').
Qed.

(** At a generalisation, the discarded kinds become quantifiers. *)
Lemma hoist_claim K Γ Γ' e σ : generalize hoists K Γ e σ -> movable e -> larger Γ Γ' ->
  exists extra, let σ' := (kinds σ ++ extra) ▷ body σ in enlarges σ σ' /\ claimed K Γ' e σ'.
Proof.
  intros [L κs τ A premise] M G. set (avoid := kenv_atoms K ++ env_atoms Γ' ++ atoms τ).
  destruct (some_row (L ++ avoid ++ row_atoms κs) (length κs)) as [αs [F F']%fresh_app].
  destruct (premise αs F Γ' M G (avoid ++ row_atoms κs) _ (included_refl _)) as (B & E & D).
  pose proof A as [[V C%proper_one] _]. cbn [kinds body] in *.
  destruct (absorb _ _ _ _ _ V F' E) as (extra & V' & Fall & same & reorder).
  exists extra. split; [apply enlarges_more; [apply A | auto]|].
  apply generalize_at with (map fst K); [now apply allowed_more|]. intros βs Fβ.
  apply directed_here, (directed_rename_types WD) with (αs := αs ++ map fst B); auto.
  { unfold avoid, in_use in *. simpl. rewrite !fresh_app in *. tauto. }
  simpl. unfold type_at. rewrite same, map_app, open_more; auto;
    [exact (directed_included WD _ _ _ _ _ _ _ _ reorder D)|].
  now rewrite map_length, (fresh_length _ _ _ F).
Qed.

(** Or else one Kind GC introduces them all. *)
Lemma collect K Γ e τ : ultimately K (fun K => plain K Γ e τ) -> directed binder false true K Γ e τ.
Proof.
  intros H. set (avoid := kenv_atoms K ++ env_atoms Γ ++ atoms τ).
  destruct (H (avoid ++ []) _ (included_refl _)) as (B & E & D).
  destruct (absorb avoid K [] [] B (Forall_nil _) (none_fresh _) E) as (κs & V & F & same & _).
  apply dm'_kind_gc with (map fst K) κs; auto. intros βs Fβ.
  apply (directed_rename_kinds WD) with (αs := map fst B); auto.
  - unfold avoid, in_use in *. simpl in *. rewrite !fresh_app in *. tauto.
  - simpl in same. now rewrite same.
Qed.

Lemma hoist_binding K Γ Γ' e σ : generalize hoists K Γ e σ -> movable e -> larger Γ Γ' ->
  binder = true \/ kinds σ = [] -> ultimately K (fun K => claimed K Γ' e σ).
Proof.
  intros H M G [B | none].
  - apply ultimately_now. intros K' I. apply (generalize_included WD _ _ _ _ _ _ _ _ I).
    destruct H as [L κs τ A premise]. apply generalize_at with L; auto. intros αs F.
    rewrite B at 2. now apply collect, premise.
  - destruct σ as [κs τ]. simpl in none. subst. apply generalized_type in H.
    apply (ultimately_impl _ _ _ (H _ M G)). intros K' _ D.
    apply generalize_type; [eapply directed_proper, D | now apply directed_here].
Qed.

Lemma hoist_rec K Γ Γ' L σs flags es :
  Forall2 (fun annotated σ => annotated = false -> kinds σ = []) flags σs ->
  (forall fs, fresh L (length σs) fs ->
    Forall2 (fun e => generalize hoists K (bind fs σs Γ) (term_at fs e)) es σs) ->
  movable (Rec flags es) -> larger Γ Γ' ->
  ultimately K (fun K => forall fs, fresh (map fst Γ') (length σs) fs ->
                           Forall2 (fun e => claimed K (bind fs σs Γ') (term_at fs e)) es σs).
Proof.
  intros annotated premise M G. pick fs outside (L ++ flat_map term_atoms es) of (length σs).
  eapply ultimately_impl; [apply (ultimately_each K (fun K e =>
    claimed K (bind fs σs Γ') (term_at fs e)) es σs)|].
  - intros e σ K1 K2. apply (generalize_included WD).
  - apply (Forall2_impl _ _ _ _ (premise fs H)). intros e σ I [j Ej]%In_nth_error D.
    apply (hoist_binding _ _ _ _ _ D); [apply movable_at; part M | auto using larger_bind, unchanged |].
    destruct (Forall2_right _ _ _ _ _ annotated Ej) as ([] & Ef%nth_error_In & ?); auto. left.
    apply not_false_is_true. intros B. apply (M B), in_or_app. auto.
  - intros K' _ D gs F. apply (Forall2_impl _ _ _ _ D). intros e σ I _.
    apply rename_terms; eauto using fresh_member. intros ? ? ? ? D'. apply generalize_rename. revert D'.
    apply generalize_mono, directed_rename.
Qed.

Lemma shared_hoists K Γ e0 τ0 Γ' :
  shared hoists hoists (generalize hoists) K Γ e0 τ0 -> movable e0 -> larger Γ Γ' ->
  ultimately K (fun K => shared plain (directed binder false binder) claimed K Γ' e0 τ0).
Proof.
  intros S M G. by_rule S.
  7-9: apply (hoist_branches _ _ Γ') in premise;
    [| intros B I; apply (M B); simpl; auto using in_or_app | auto].
  - apply ultimately_now. constructor.
  - apply (ultimately_impl _ _ _ (hoist_binder L _ _ _ [[] ▷ τ] _ _ _ premise M G (unchanged _))).
    intros. apply by_abs with (map fst Γ'). intros. apply directed_here. auto.
  - eapply ultimately_both; [apply (function Γ') | apply (argument Γ') | apply plain_monotone |]; auto;
      [part M | part M | intros; now apply by_app with υ].
  - apply (hoist_claim _ _ Γ') in bound as (extra & more & bound); [| part M | auto].
    eapply ultimately_impl; [apply (hoist_binder L _ _ Γ' [σ] [(kinds σ ++ extra) ▷ body σ] _ _ premise);
      auto; part M|].
    intros K' I D. eapply by_let; [eapply (generalize_included WD); eauto | exact D].
  - apply (ultimately_impl _ _ _ (hoist_rec _ _ _ _ _ _ _ annotated premise M G)). intros K' I D.
    eapply by_rec; eauto. apply (Forall2_impl _ _ _ _ instances). eauto using instance_included.
  - eapply ultimately_impl; [apply (ultimately_each K (fun K => plain K Γ') es τs); [apply plain_monotone|]|].
    + apply (Forall2_impl _ _ _ _ premise). intros e ? ? _ D. apply D; auto. part M.
    + intros K' I D. eapply by_form, D. eapply (primitive_included WD); eauto.
  - apply (hoist_claim _ _ Γ') in bound as (extra & more & bound); [| part M | auto].
    apply (ultimately_impl _ _ _ premise). intros K' I D.
    eapply by_match; [eapply (generalize_included WD); eauto | | exact D].
    eapply (patterns_included WD), (patterns_enlarge WD); eauto.
  - apply (ultimately_impl _ _ _ premise). intros K' I D. eapply by_cases, D.
    eapply (patterns_included WD); eauto.
  - eapply ultimately_both; [apply (bound Γ'); [part M | auto] | exact premise | apply plain_monotone |].
    intros K' I ? D. eapply by_try, D; auto. eapply (patterns_included WD); eauto.
Qed.

Lemma dm'_hoists : implies dm' hoists.
Proof.
  apply (directed_induction true true (fun _ => hoists)).
  - intros _ K Γ x σ τ [E W] I Γ' _ G.
    assert (exists σ', lookup x Γ' = Some σ' /\ enlarges σ σ') as (σ' & E' & W' & more).
    { induction G as [|[y ?] [? ?] ? ? [? ?]]; simpl in *; [easy | subst].
      destruct (N.eqb x _); [inv E; eauto | auto]. }
    apply (ultimately_impl _ _ _ (more _ _ I)). intros. apply dm'_var with σ'; [split|]; auto.
  - intros _ K Γ e τ C S Γ' M G. apply (ultimately_impl _ _ _ (shared_hoists _ _ _ _ _ S M G)).
    intros. now apply dm'_shared.
  - intros K Γ L κs e τ V premise Γ' M G. apply (ultimately_kinding L _ _ _ V). intros. now apply premise.
Qed.
End Hoisting.

Theorem canonisation : implies dm' canonical.
Proof. intros K Γ e τ D. now apply collect, (dm'_hoists true _ _ _ _ D), larger_refl. Qed.

Theorem elimination K Γ e τ : monomorphic e -> dm' K Γ e τ ->
  exists K', fresh (kenv_atoms K ++ env_atoms Γ ++ atoms τ) (length K') (map fst K') /\
             Forall (valid 0) (map snd K') /\ without_kind_gc (K' ++ K) Γ e τ.
Proof.
  intros M D. apply (dm'_hoists false) in D.
  destruct (D Γ (fun _ => M) (larger_refl _) (kenv_atoms K ++ env_atoms Γ ++ atoms τ) K) as (B & [[] %fresh_app ?] & ?); eauto.
Qed.

Theorem elimination_scheme K Γ e σ : monomorphic e -> dm'_scheme K Γ e σ ->
  exists extra, generalize without_kind_gc K Γ e ((kinds σ ++ extra) ▷ body σ).
Proof.
  intros M D%(generalize_mono (dm'_hoists false)).
  destruct (hoist_claim false _ _ Γ _ _ D (fun _ => M) (larger_refl _)) as (extra & _ & ?). eauto.
Qed.
End KindGC.
