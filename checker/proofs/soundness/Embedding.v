(** * Every derivation types its term as a running program *)

From Tycert Require Export Instances Closing TermRenaming Equivalence Safety.

Section Embedding.
Context {Δ : signature} (WD : well_declared).
Variable Σ : typing.

Definition describes ρ (Γ : env) := Forall2 (fun σ (A : types) => forall g, meaning ρ σ g -> A g) (map snd Γ).

Lemma describes_bind ρ L xs σs As Γ Γ' : fresh L (length σs) xs ->
  Forall2 (fun σ (A : types) => forall g, meaning ρ σ g -> A g) σs As ->
  describes ρ Γ Γ' -> describes ρ (bind xs σs Γ) (rev As ++ Γ').
Proof.
  intros F H D. unfold describes, bind. rewrite map_app, map_rev, combine_snd by eauto.
  auto using Forall2_app, Forall2_rev.
Qed.

Lemma describes_all ρ σs :
  Forall2 (fun σ (A : types) => forall g, meaning ρ σ g -> A g) σs (map (meaning ρ) σs).
Proof. now apply Forall2_map_r, Forall2_same. Qed.

Lemma describes_update ρ n αs β Γ Γ' :
  fresh (env_atoms Γ) n αs -> describes ρ Γ Γ' -> describes (update αs β ρ) Γ Γ'.
Proof.
  intros F D. apply (Forall2_impl _ _ _ _ D). intros σ A I _ H g G. apply H, (meaning_ext _ _ _ _ G).
  intros. eapply update_other, fresh_outside; [eapply (fresh_member scheme_atoms)|]; eauto.
Qed.

Lemma describes_lookup ρ Γ x σ g : forall Γ', describes ρ Γ Γ' -> lookup x Γ = Some σ -> meaning ρ σ g ->
  exists i, index x (map fst Γ) = Some i /\ nth i Γ' no_type g.
Proof.
  induction Γ as [|[y σ'] Γ IH]; [easy|]. inversion_clear 1. simpl. destruct (N.eqb x y).
  - intros [= ->] ?. exists 0. simpl. auto.
  - intros. destruct (IH l') as (i & -> & ?); auto. now exists (S i).
Qed.

Definition embeds : judgement type := fun K Γ e τ =>
  forall ρ Γ', models ρ K -> describes ρ Γ Γ' -> sharply Σ Γ' (close (map fst Γ) 0 e) (den ρ [] τ).

Definition embeds_scheme : judgement scheme := fun K Γ e σ =>
  forall ρ Γ', models ρ K -> describes ρ Γ Γ' -> general Σ Γ' (close (map fst Γ) 0 e) (meaning ρ σ).

Lemma under_kinds L K Γ κs e (τ : list atom -> type) ρ Γ' β avoid :
  (forall αs, fresh L (length κs) αs -> embeds (kinding αs κs ++ K) Γ e (τ αs)) ->
  models ρ K -> describes ρ Γ Γ' -> solves ρ β κs ->
  exists αs, fresh avoid (length κs) αs /\ sharply Σ Γ' (close (map fst Γ) 0 e) (den (update αs β ρ) [] (τ αs)).
Proof.
  intros premise M D S. pick αs outside (L ++ avoid ++ kenv_atoms K ++ env_atoms Γ ++ row_atoms κs) of (length κs).
  exists αs. split; auto. apply (premise αs); eauto using models_update, describes_update.
Qed.

Lemma generalize_embeds : implies (generalize embeds) embeds_scheme.
Proof.
  intros K Γ e σ [L κs τ A premise] ρ Γ' M D. apply claim_general.
  - apply allowed_replace; auto; [easy|]. intros k x. now destruct (index x _).
  - intros β S. destruct (under_kinds _ _ _ _ _ _ _ _ _ (atoms τ) premise M D S) as (αs & F & T).
    rewrite den_at in T; auto. now rewrite (Forall2_length _ _ _ S).
Qed.

Lemma under_binder L K Γ σs As e τ ρ Γ' :
  (forall xs, fresh L (length σs) xs -> embeds K (bind xs σs Γ) (term_at xs e) τ) ->
  models ρ K -> describes ρ Γ Γ' -> Forall2 (fun σ (A : types) => forall g, meaning ρ σ g -> A g) σs As ->
  typed Σ (rev As ++ Γ') (close (map fst Γ) (length σs + 0) e) (den ρ [] τ).
Proof.
  intros premise M D H. pick xs outside (L ++ term_atoms e) of (length σs).
  rewrite <- (close_at _ xs), <- (bind_domain xs σs) by eauto. apply (premise xs); eauto using describes_bind.
Qed.

Lemma branches_embed K Γ σ τ cs σss ρ Γ' (A : types) :
  patterns K σ (heads cs) σss -> Forall2 (branch embeds K Γ τ) cs σss -> models ρ K -> describes ρ Γ Γ' ->
  (forall g, meaning ρ σ g -> A g) ->
  Forall (arm (typed Σ) Γ' A (den ρ [] τ)) (map (map_case (close (map fst Γ)) 0) cs).
Proof.
  intros P H M D more. apply (patterns_bind ρ) in P; auto.
  induction H as [|? ? ? ? [L p guard e σs G B] _ IH]; inversion_clear P as [|? ? ? ? first]; constructor; auto.
  simpl. rewrite (binds_length _ _ _ first), map_length. apply arm_at with (map (meaning ρ) σs).
  - destruct first as [? ? ? ? F ρ0 ? ? ? family]. apply binds_at with K0 B0 σs0 τ0 F ρ0; auto.
    intros ? []%family. auto.
  - intros ? E. destruct guard; inv E.
    eapply (under_binder L K Γ σs _ _ (TBase Bool)); eauto using describes_all.
  - eapply under_binder; eauto using describes_all.
Qed.

Lemma rec_embeds K Γ L σs τs flags es :
  Forall2 (fun annotated σ => annotated = false -> kinds σ = []) flags σs -> Forall2 (instance K) σs τs ->
  (forall fs, fresh L (length σs) fs ->
    Forall2 (fun e => embeds_scheme K (bind fs σs Γ) (term_at fs e)) es σs) ->
  embeds K Γ (Rec flags es) (bundle τs).
Proof.
  intros annotated instances premise ρ Γ' M D.
  replace (den ρ [] (bundle τs)) with (gbundle (map (den ρ []) τs)) by now destruct τs as [|? []].
  enough (G : grouped Σ Γ' flags (map (close (map fst Γ) (length es + 0)) es) (map (meaning ρ) σs) (map (den ρ []) τs)).
  { split; [eapply typed_rec; [auto | apply G ..] | intros ? ? [= <- <-]; eauto]. }
  pick fs outside (L ++ flat_map term_atoms es) of (length σs). specialize (premise fs H). repeat split.
  - rewrite (Forall2_length _ _ _ premise). apply Forall2_map, (Forall2_impl _ _ _ _ premise). intros e σ I _ T.
    rewrite <- (close_at _ fs), <- (bind_domain fs σs) by eauto using fresh_member.
    apply T; eauto using describes_bind, describes_all.
  - apply Forall2_map, (Forall2_impl _ _ _ _ instances). eauto using instance_meaning.
  - intros j g mono. destruct (nth_error σs j) as [σ|] eqn:E.
    + destruct (Forall2_right _ _ _ _ _ annotated E) as (flag & Ef & none).
      destruct (Forall2_left _ _ _ _ _ instances E) as (τ & Eτ & I%(instance_meaning _ _ _ _ M)).
      rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ E)), (nth_error_nth _ _ _ (map_nth_error _ _ _ Eτ)).
      rewrite (nth_error_nth _ _ _ Ef) in mono. destruct σ as [κs υ]. simpl in none. rewrite none in * by auto.
      rewrite meaning_type in *. congruence.
    + apply nth_error_None in E. now rewrite nth_overflow by now rewrite map_length.
Qed.

Lemma only_type ρ τ g : meaning ρ ([] ▷ τ) g -> only (den ρ [] τ) g.
Proof. now intros ->%meaning_type. Qed.

Lemma shared_embeds : implies (shared embeds embeds embeds_scheme) embeds.
Proof.
  intros K Γ e0 τ0 S. by_rule S; eauto using rec_embeds; intros ρ Γ' M D; (split; [|easy]).
  - now constructor.
  - eapply typed_abs; [apply sub_refl|].
    apply (under_binder L K Γ [[] ▷ τ] [only (den ρ [] τ)]); auto using only_type.
  - eapply typed_app; [apply sub_refl | now apply function | now apply argument].
  - eapply typed_let; [apply sub_refl | now apply (bound ρ) |].
    apply (under_binder L K Γ [σ] [meaning ρ σ]); auto.
  - destruct (primitive_signed WD Σ _ _ _ _ _ M form) as (gs & b & sign & below & le).
    apply (typed_form _ _ _ _ _ _ _ le sign). eapply all_sub, below.
    apply Forall2_map, (Forall2_impl _ _ _ _ premise). intros ? ? _ _ T. now apply T.
  - eapply typed_match; [apply sub_refl | now apply (bound ρ) | eapply branches_embed; eauto].
  - eapply typed_cases; [apply sub_refl | eapply branches_embed; eauto using only_type].
  - eapply typed_try; [apply sub_refl | now apply bound | eapply branches_embed; eauto].
    apply only_type.
Qed.

Theorem dm'_embeds : implies dm' embeds.
Proof.
  apply (directed_induction true true (fun _ => embeds)).
  - intros _ K Γ x σ τ [E _] I ρ Γ' M D. simpl.
    destruct (describes_lookup _ _ _ _ _ _ D E (instance_meaning _ _ _ _ M I)) as (i & -> & ?).
    split; [eauto using typed_bound | easy].
  - intros _ K Γ e τ _ S. apply shared_embeds. revert S. apply shared_mono; try easy. apply generalize_embeds.
  - intros K Γ L κs e τ V premise ρ Γ' M D.
    destruct (under_kinds _ _ _ _ _ (fun _ =>
      τ) _ _ _ (atoms τ) premise M D (solve_row_solves _ [] _ ρ V)) as (αs & F & T).
    erewrite den_ext; [exact T|]. intros. symmetry. eauto using update_other, fresh_outside.
Qed.

Lemma dm_embeds : implies dm embeds_scheme.
Proof.
  intros K Γ e σ D%(dm'_complete WD). apply generalize_embeds. revert D. apply generalize_mono, dm'_embeds.
Qed.

Lemma claims_embed ρ K items : models ρ K -> forall Γ Γ', claims dm K Γ items -> describes ρ Γ Γ' ->
  typed Σ Γ' (as_term (map fst Γ) items) (GBase Unit).
Proof.
  intros M. induction items as [|[e σ|x e σ|p defined e σ] items IH]; simpl; intros Γ Γ' H D;
    [apply typed_unit | ..]; destruct H as [T%dm_embeds H]; specialize (T ρ Γ' M D).
  - destruct (general_some _ _ _ _ T). eauto 7 using typed_exactly, sign_sequence.
  - eapply typed_let; eauto. apply (IH _ _ H). now constructor.
  - destruct H as [P%(patterns_bind ρ) H]; auto. inv P. eapply typed_match; eauto.
    repeat constructor. eapply arm_at; [eassumption | easy |]. rewrite <- (map_rev fst), <- map_app.
    apply (IH _ _ H).
    unfold describes. rewrite map_app, map_rev. auto using Forall2_app, Forall2_rev, describes_all.
Qed.

Lemma some_model K : Forall (valid 0) (map snd K) -> exists ρ, models ρ K.
Proof.
  rewrite Forall_forall. intros V. exists (solve_atoms (fun α => lookup α K) nowhere). intros α κ E.
  apply solve_atoms_satisfies; auto. exact (V _ (in_map snd _ _ (lookup_In _ _ _ E))).
Qed.
End Embedding.

Section Soundness.
Context {Δ : signature} (WD : well_declared).

Theorem derivation_has_type K e σ : Forall (valid 0) (map snd K) -> dm K [] e σ -> exists g, has_type [] e g.
Proof.
  intros [ρ M]%some_model D. apply (dm_embeds WD []) in D. specialize (D ρ [] M (Forall2_nil _)).
  rewrite close_nil in D. destruct (general_some _ _ _ _ D) as [g T]. exists g, []. split; [constructor | auto].
Qed.

Theorem term_soundness K e σ : Forall (valid 0) (map snd K) -> dm K [] e σ -> ~ goes_wrong e.
Proof. intros V D. destruct (derivation_has_type _ _ _ V D). eauto using never_wrong. Qed.

Theorem result_soundness K e b n s v : Forall (valid 0) (map snd K) -> dm K [] e ([] ▷ TBase b) -> b <> Exn ->
  run n [] e = Some (s, v) -> is_value v = true -> exists c, v = Const c /\ base_of c = b.
Proof.
  intros [ρ M]%some_model D ? R V. apply (dm_embeds WD []) in D. specialize (D ρ [] M (Forall2_nil _)).
  rewrite close_nil in D. apply (run_typed WD _ _ _ (GBase b)) in R as (Σ & _ & T); [eauto using base_value|].
  exists []. split; [constructor|]. apply (general_each _ _ _ _ _ D). now apply meaning_type.
Qed.
End Soundness.

Theorem program_soundness {Δ : signature} K items : well_typed dm K [] items -> ~ goes_wrong (as_term [] items).
Proof.
  intros (WD & [ρ M]%some_model & _ & H). apply (never_wrong WD _ (GBase Unit)). exists [].
  split; [constructor | apply (claims_embed WD [] ρ K items M [] [] H); constructor].
Qed.
