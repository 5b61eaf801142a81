(** * What the checker of steps accepts has a derivation

    The proof builds a derivation in DM, whichever system the certificate has. Each cofinite premise
    comes from the certificate's one choice by a renaming theorem. *)

From Tycert Require Export CheckSteps Equivalence.

Section Sound.
Context {Δ : signature} (WD : well_declared).
Variables (declarative : bool) (t : tables) (steps : table step_row).
Variables (pattern_steps : table pattern_step) (pattern_fuel : nat).

Definition derived (c : context) (e : term) (σ : scheme) :=
  forall xs Γ, represents c xs Γ -> dm (kinds_of c) Γ (term_at xs e) σ.

Definition sound (check : checker) := forall c b e i σ, check c b e i σ = true -> derived c e σ.

Lemma allowed_at xs e σ : allowed e σ -> allowed (term_at xs e) σ.
Proof.
  apply allowed_replace; [|easy]. intros k i. destruct (i <? k); [easy | apply variable_nth].
Qed.

Lemma instance_by_sound c σ arguments τ : instance_by t c σ arguments = Some τ -> instance (kinds_of c) σ τ.
Proof. unfold instance_by. intros H. passed. eauto using instantiate_sound. Qed.

Lemma no_env K Γ κs L n αs : fresh (in_use K Γ κs ++ L) n αs -> fresh (in_use K [] κs ++ L) n αs.
Proof. unfold in_use. simpl. rewrite !fresh_app. tauto. Qed.

Lemma check_patterns_sound c k arguments σ ps roots σss xs Γ : represents c xs Γ ->
  check_patterns t pattern_steps pattern_fuel c k arguments σ ps roots σss = true ->
    patterns (kinds_of c) σ ps σss.
Proof.
  unfold check_patterns. intros R H. destruct (match k with Some _ => _ | None => _ end) as [κs|]; [|easy].
  destruct (with_kinds _ _ _ _) as [[c' βs]|] eqn:W; [|easy].
  destruct (instance_by _ _ _ _) as [τ|] eqn:I; [|easy].
  destruct (with_kinds_sound _ _ _ _ _ _ _ _ W R) as (F%no_env & E & _). apply instance_by_sound in I.
  rewrite E in *. conjuncts. apply patterns_at with (map fst (kinds_of c)) κs; [now apply are_valid_sound | |].
  - match goal with H : pairwise _ _ _ = true |- _ => apply pairwise_sound in H; clear - H; induction H end;
      simpl; f_equal; auto using numbers_equal.
  - intros γs Fγ. apply (match_instance_rename WD _ _ _ _ _ _ _ F Fγ). exists τ.
    repeat split; auto using is_kinded_sound.
    eapply threewise_sound; [|eassumption]. intros p root σs. apply matching_at_sound.
Qed.

Lemma derived_avoiding c αs e σ : derived (avoiding c αs) e σ -> derived c e σ.
Proof. intros D xs Γ R. now apply D, avoiding_represents. Qed.

Lemma derived_under c f σs c' e σ xs Γ :
  with_variables c f σs = Some c' -> derived c' e σ -> represents c xs Γ ->
  forall ys, fresh (map fst Γ) (length σs) ys ->
  dm (kinds_of c) (bind ys σs Γ) (term_at ys (open_under (map Var xs) (length σs + 0) e)) σ.
Proof.
  intros W D R ys F. destruct (with_variables_sound _ _ _ _ _ _ _ W R F) as [<- R'].
  rewrite <- (fresh_length _ _ _ F), term_at_under. auto.
Qed.

Section Rules.
Variable premise : checker.
Hypothesis IH : sound premise.

Lemma check_claim_sound c row e i σ : check_claim declarative premise c row e i σ = true -> derived c e σ.
Proof.
  unfold check_claim. destruct declarative; [destruct (generalised row); [easy | apply IH]|].
  destruct (with_kinds _ _ _ _) as [[c' αs]|] eqn:W; [|easy]. intros [D%IH A%is_allowed_sound]%andb_prop xs Γ R.
  destruct (with_kinds_sound _ _ _ _ _ _ _ _ W R) as (F & E & R'%D). rewrite E in R'. destruct σ as [κs τ].
  apply generalize_dm, generalize_at with (map fst (kinds_of c)); [now apply allowed_at|].
  intros βs Fβ. apply (dm_rename_types WD _ _ κs [] _ τ αs); auto.
  unfold scheme_atoms in *. simpl in *. rewrite !fresh_app in *. tauto.
Qed.

Lemma check_branches_sound c τ xs Γ cs : represents c xs Γ -> forall rows σss premises,
  map variables (heads cs) = map (fun σs => seq 0 (length σs)) σss ->
  check_branches premise c τ cs rows σss premises = true ->
  Forall2 (branch (at_types dm) (kinds_of c) Γ τ) (map (map_case (open_under (map Var xs)) 0) cs) σss.
Proof.
  intros R. induction cs as [|[[p guard] e] cs more]; intros rows [|σs σss] premises E H;
    try discriminate E; [constructor|].
  simpl in *. injection E as E rest. unfold typed_by in H. rewrite E, seq_length.
  passed; (constructor; [apply branch_at with (map fst Γ) | eauto]); try intros ? [= <-];
    eapply derived_under; eauto.
Qed.

Lemma check_cases_sound c whole row arguments σ cs premises τ xs Γ : represents c xs Γ ->
  check_cases t pattern_steps pattern_fuel premise c whole row arguments σ cs premises τ = true ->
  let cs' := map (map_case (open_under (map Var xs)) 0) cs in
  exists σss, patterns (kinds_of c) σ (heads cs') σss /\ Forall2 (branch (at_types dm) (kinds_of c) Γ τ) cs' σss.
Proof.
  unfold check_cases. intros R H. destruct (traverse _ _) as [σss|]; [|easy]. apply andb_prop in H as [P B].
  apply (check_patterns_sound _ _ _ _ _ _ _ _ _ (avoiding_represents _ _ _ _ R)) in P.
  exists σss. rewrite heads_map. split; auto. destruct P. eauto using check_branches_sound.
Qed.

Lemma instances_by_sound c σs : forall arguments τs,
  instances_by t c σs arguments = Some τs -> Forall2 (instance (kinds_of c)) σs τs.
Proof. induction σs; simpl; intros ? ? H; passed; eauto using instance_by_sound. Qed.

Notation rule_applies c Γ := (shared (at_types dm) (at_types dm) dm (kinds_of c) Γ).

Lemma check_rec_sound c fs rows arguments flags es premises τ xs Γ : represents c xs Γ ->
  check_rec declarative t premise c fs rows arguments flags es premises τ = true ->
  rule_applies c Γ (term_at xs (Rec flags es)) τ.
Proof.
  unfold check_rec. intros R H. destruct (schemes_of _ _) as [σs|]; [|easy].
  destruct (with_variables _ _ _) as [c'|] eqn:W; [|easy].
  destruct (instances_by _ _ _ _) as [τs|] eqn:I; [|easy].
  apply andb_prop in H as [[[->%same_type_sound annotated%pairwise_sound]%andb_prop _]%andb_prop D].
  apply (threewise_sound _ (derived c')) in D; [|eauto using check_claim_sound].
  apply by_rec with (map fst Γ) σs; eauto using instances_by_sound.
  - apply (Forall2_impl _ _ _ _ annotated). intros ? ? _ _ ? ->. now apply is_nil_sound.
  - intros ys F. rewrite (Forall2_length _ _ _ D). apply Forall2_map_l, (Forall2_impl _ _ _ _ D).
    intros e σ _ _ D'. exact (derived_under _ _ _ _ _ _ _ _ W D' (avoiding_represents _ _ _ _ R) _ F).
Qed.

Lemma check_type_rule_sound c r e premises τ : proper 0 [τ] ->
  check_type_rule declarative t steps pattern_steps pattern_fuel premise c r e premises τ = true ->
  derived c e ([] ▷ τ).
Proof.
  intros C H xs Γ R. destruct r; try easy; simpl in H.
  { passed. destruct (look_up_sound _ _ _ _ _ R Heqo) as (x & -> & ?). rewrite (same_type_sound τ t0) by auto.
    eapply dm'_sound, dm'_var; [split|]; eauto using is_well_formed_sound, instance_by_sound. }
  all: apply dm_shared; auto; destruct e as [| |l| | | | | | | | |]; try easy; eauto using check_rec_sound;
    unfold typed_by in H; passed;
    repeat match goal with
    | H : same_type _ _ = true |- _ => apply same_type_sound in H; subst
    | H : premise _ _ _ _ _ = true |- _ => apply IH in H
    | H : check_claim _ _ _ _ _ _ _ = true |- _ => apply check_claim_sound, derived_avoiding in H
    | H : check_cases _ _ _ _ _ _ _ _ _ _ _ _ = true |- _ =>
        destruct (check_cases_sound _ _ _ _ _ _ _ _ _ _ R H) as (? & ? & ?); clear H
    end; try match goal with D : derived _ _ _ |- _ => specialize (D _ _ R) end.
  - constructor.
  - apply by_abs with (map fst Γ). exact (derived_under _ _ _ _ _ _ _ _ Heqo H R).
  - apply by_app with (body s); auto; match goal with D : derived c _ _ |- _ => exact (D _ _ R) end.
  - eapply by_form; [eapply as_expression_sound; eassumption|]. apply Forall2_map_l.
    eapply threewise_sound; [|eassumption]. intros e i υ D. exact (IH _ _ _ _ _ D _ _ R).
  - eapply by_match; eassumption.
  - eapply by_cases; eassumption.
  - eapply by_try; eassumption.
Qed.

Lemma same_scheme_general K σ σ' : same_scheme σ σ' = true -> more_general K σ' σ.
Proof.
  destruct σ as [κs τ]. intros [H%pairwise_sound E%same_type_sound]%andb_prop. simpl in *.
  apply more_general_at with []. intros αs F. exists (map TVar αs). rewrite <- E. repeat split; auto.
  destruct (well_kinded_at _ K _ _ F) as [_ W]. unfold open_kinds in *. rewrite Forall2_map_r in *.
  revert W. generalize (open_type (map TVar αs)). generalize (kinding αs κs ++ K) (map TVar αs). clear F.
  intros K' υs f. revert υs.
  induction H as [|? ? ? ? [[?%does_entail_sound _]%andb_prop _]%andb_prop]; intros υs W; inv W; constructor;
    eauto using has_kind_entails, entails_map.
Qed.

Lemma check_rule_sound c b e s σ : allowed e σ ->
  check_rule declarative t steps pattern_steps pattern_fuel premise c b e s σ = true -> derived c e σ.
Proof.
  intros A. unfold check_rule. destruct σ as [κs τ], (step_by s);
    try (intros [E%is_nil_sound H]%andb_prop; simpl in E; subst; revert H; apply check_type_rule_sound, A);
    intros H xs Γ R; apply (allowed_at xs) in A.
  - unfold check_taut in H. passed. destruct (look_up_sound _ _ _ _ _ R Heqo) as (x & E & ?). rewrite E in *.
    eapply dm_inst; eauto using same_scheme_general. apply dm_taut. split; auto using is_well_formed_sound.
  - unfold check_inst in H. passed. destruct (with_kinds_sound _ _ _ _ _ _ _ _ Heqo1 R) as (F%no_env & E & _).
    eapply dm_inst; auto; [|eapply IH; eassumption]. apply more_general_at with (map fst (kinds_of c)).
    intros γs Fγ. apply instance_rename with l; auto.
    + unfold scheme_atoms in *. simpl in *. rewrite !fresh_app in *. tauto.
    + simpl in *. rewrite <- E, <- (same_type_sound t0 (type_at l τ)); eauto using instance_by_sound.
  - unfold check_gen in H. destruct (sole _); [|easy]. apply andb_prop in H as [_ H].
    destruct (with_kinds _ _ _ _) as [[c' βs]|] eqn:W; [|easy].
    apply andb_prop in H as [V%are_valid_sound D%IH].
    destruct (with_kinds_sound _ _ _ _ _ _ _ _ W R) as (F & E & R'%D). rewrite E in R'. simpl in *.
    rewrite <- (firstn_skipn (length (chosen αs)) κs) in A |- *.
    apply dm_gen with (map fst (kinds_of c)); auto. intros γs Fγ.
    exact (dm_rename_types WD _ _ _ _ _ _ _ _ F Fγ R').
  - unfold check_kind_gc in H. destruct (sole _); [|easy]. apply andb_prop in H as [_ H].
    destruct (read_row _ _) as [new|]; [|easy].
    destruct (with_kinds _ _ _ _) as [[c' βs]|] eqn:W; [|easy].
    apply andb_prop in H as [V%are_valid_sound D%IH].
    destruct (with_kinds_sound _ _ _ _ _ _ _ _ W R) as (F & E & R'%D). rewrite E in R'.
    apply dm_kind_gc with (map fst (kinds_of c)) new; auto. intros γs Fγ.
    exact (dm_rename_kinds WD _ _ _ _ _ _ _ F Fγ R').
  - unfold check_let in H. passed. apply check_claim_sound, derived_avoiding in H.
    eapply dm_let with (L := map fst Γ); [exact A | exact (H _ _ R) |].
    exact (derived_under _ _ _ _ _ _ _ _ Heqo0 (IH _ _ _ _ _ H0) R).
Qed.
End Rules.

Lemma check_step_sound fuel : sound (check_step declarative t steps pattern_steps pattern_fuel fuel).
Proof.
  induction fuel; intros c b e i σ H; [easy|]. cbn [check_step] in H. passed.
  eauto using check_rule_sound, is_allowed_sound.
Qed.

Lemma check_items_sound fuel rows : forall c Γ items, represents c [] Γ ->
  check_items declarative t steps pattern_steps pattern_fuel fuel c rows items = true ->
    claims dm (kinds_of c) Γ items.
Proof.
  induction rows as [|row rows IH]; intros c Γ [|item items] R H; try easy. cbn [check_items] in H.
  assert (claim : forall e σ,
    check_claim declarative (check_step declarative t steps pattern_steps pattern_fuel fuel)
                                c (item_claim row) e (item_root row) σ = true -> dm (kinds_of c) Γ e σ).
  { intros e σ D. rewrite <- (term_at_nil e).
    exact (check_claim_sound _ (check_step_sound fuel) _ _ _ _ _ D _ _ R). }
  destruct item as [e σ|x e σ|p defined e σ]; passed; simpl; repeat split; eauto using check_patterns_sound.
  - now apply (IH _ _ _ (defining_represents _ _ [(x, σ)] R)).
  - now apply (IH _ _ _ (defining_represents _ _ defined R)).
Qed.
End Sound.
