(** * Putting back the kinds that were discarded

    [ultimately K P] says that [P] holds once [K] has some more kinds, whose atoms can be chosen
    as fresh as one likes. A scheme can take such kinds in as further quantifiers. *)

From Tycert Require Export Equivalence Closing.

Section Extensions.
Context {Δ : signature} (WD : well_declared).

Definition extension (L : list atom) (B : kenv) :=
  fresh L (length B) (map fst B) /\ Forall (valid 0) (map snd B).

Definition ultimately (K : kenv) (P : kenv -> Prop) :=
  forall L K', included K K' -> exists B, extension (L ++ map fst K') B /\ P (B ++ K').

Definition monotone (P : kenv -> Prop) := forall K K', included K K' -> P K -> P K'.

Lemma extension_included L K B : extension (L ++ map fst K) B -> included K (B ++ K).
Proof. intros [[_ F]%fresh_app _]. apply included_new, F. Qed.

Lemma fresh_both L n m xs ys : fresh L n xs -> fresh (L ++ xs) m ys -> fresh L (n + m) (xs ++ ys).
Proof.
  intros (<- & N & A) [(<- & N' & A') (_ & _ & D)]%fresh_app. split; [apply app_length|].
  split; [|intros x []%in_app_or; auto]. clear A A'.
  induction N; simpl in *; auto. constructor; [rewrite in_app_iff|]; firstorder.
Qed.

Lemma extension_app L B B' : extension L B -> extension (L ++ map fst B) B' -> extension L (B' ++ B).
Proof.
  intros [F V] [[F' D]%fresh_app V']. split; rewrite map_app; [|now apply Forall_app]. rewrite app_length.
  apply fresh_both, fresh_app; auto. split; auto. repeat split; eauto using fresh_outside.
Qed.

Lemma ultimately_now K (P : kenv -> Prop) : (forall K', included K K' -> P K') -> ultimately K P.
Proof. intros H L K' I. exists []. repeat split; auto using NoDup_nil; constructor. Qed.

Lemma ultimately_after L K B P : extension (L ++ map fst K) B -> ultimately (B ++ K) P ->
  exists B', extension (L ++ map fst K) B' /\ P (B' ++ K).
Proof.
  intros E H. destruct (H L _ (included_refl _)) as (B' & [F V] & ?). exists (B' ++ B).
  rewrite <- app_assoc. split; auto. apply extension_app; auto. split; auto.
  rewrite map_app, !fresh_app in *. tauto.
Qed.

Lemma ultimately_then K P Q :
  ultimately K P -> (forall K', included K K' -> P K' -> ultimately K' Q) -> ultimately K Q.
Proof.
  intros H next L K' I. destruct (H L K' I) as (B & E & ?).
  eauto using ultimately_after, included_trans, extension_included.
Qed.

Lemma ultimately_impl K (P Q : kenv -> Prop) :
  ultimately K P -> (forall K', included K K' -> P K' -> Q K') -> ultimately K Q.
Proof.
  intros H next L K' I. destruct (H L K' I) as (B & E & ?). exists B.
  eauto using included_trans, extension_included.
Qed.

Lemma ultimately_included K K' P : included K K' -> ultimately K P -> ultimately K' P.
Proof. intros I H L K'' I'. eauto using included_trans. Qed.

Lemma ultimately_both K P Q (R : kenv -> Prop) : ultimately K P -> ultimately K Q -> monotone P ->
  (forall K', included K K' -> P K' -> Q K' -> R K') -> ultimately K R.
Proof.
  intros HP HQ M next. apply (ultimately_then _ _ _ HP). intros K' I ?.
  apply (ultimately_impl _ _ _ (ultimately_included _ _ _ I HQ)). eauto using included_trans.
Qed.

Lemma ultimately_each {A B} K (P : kenv -> A -> B -> Prop) la lb : (forall a b, monotone (fun K => P K a b)) ->
  Forall2 (fun a b => ultimately K (fun K => P K a b)) la lb -> ultimately K (fun K => Forall2 (P K) la lb).
Proof.
  intros M. induction 1 as [|? ? ? ? first _ rest]; [now apply ultimately_now|].
  apply (ultimately_both _ _ _ _ first rest); auto.
Qed.

Lemma ultimately_kinding L K κs P : valid_row κs ->
  (forall αs, fresh L (length κs) αs -> ultimately (kinding αs κs ++ K) P) -> ultimately K P.
Proof.
  intros V H L' K' I. destruct (some_row (L ++ L' ++ map fst K') (length κs)) as [αs [F F']%fresh_app].
  apply ultimately_after with (kinding αs κs); [|eapply ultimately_included, H, F; now apply included_app].
  split; [|apply valid_kinding; eauto]. rewrite <- (map_length fst), kinding_domain by eauto.
  now rewrite (fresh_length _ _ _ F).
Qed.

(** ** Further quantifiers *)

Lemma open_more τs τs' τ : proper 0 τs -> closed (length τs) τ -> open_type (τs ++ τs') τ = open_type τs τ.
Proof. intros. rewrite <- open_open, open_closed; auto. apply closed_open; auto. now rewrite Nat.add_0_r. Qed.

Lemma open_kinds_more τs τs' κs : proper 0 τs -> valid_row κs -> length τs = length κs ->
  open_kinds (τs ++ τs') κs = open_kinds τs κs.
Proof.
  intros C V L. apply map_ext_in. intros κ I. apply map_kind_ext. intros τ ?. apply open_more; auto.
  rewrite L. eapply valid_closed; eauto. revert I. now apply Forall_forall.
Qed.

Lemma valid_more n m κ : n <= m -> valid n κ -> valid m κ.
Proof.
  intros ? V. rewrite <- (map_kind_fixed (fun τ => τ)) by auto. revert V. apply valid_map.
  eauto using closed_more.
Qed.

Lemma combine_app {A B} (la la' : list A) : forall lb lb' : list B, length la = length lb ->
  combine (la ++ la') (lb ++ lb') = combine la lb ++ combine la' lb'.
Proof. induction la; intros [|] ? [= ]; simpl; f_equal; auto. Qed.

(** The kinds [B] become further quantifiers of the row [κs]. *)
Lemma absorb L K αs κs B : valid_row κs -> fresh (L ++ row_atoms κs) (length κs) αs ->
  extension ((L ++ row_atoms κs) ++ map fst (kinding αs κs ++ K)) B ->
  exists extra, valid_row (κs ++ extra) /\
    fresh (L ++ row_atoms (κs ++ extra)) (length (κs ++ extra)) (αs ++ map fst B) /\
    kinding (αs ++ map fst B) (κs ++ extra) = kinding αs κs ++ B /\
    included (B ++ kinding αs κs ++ K) ((kinding αs κs ++ B) ++ K).
Proof.
  intros V F [FB VB]. set (all := αs ++ map fst B). rewrite Forall_forall in VB.
  pose proof (fresh_length _ _ _ F) as Lα. rewrite map_app, kinding_domain, app_assoc in FB by auto.
  apply fresh_app in FB as [FB _]. pose proof (fresh_both _ _ _ _ _ F FB) as Fall. fold all in Fall.
  exists (map (map_kind (abstract all)) (map snd B)). unfold valid_row.
  rewrite app_length, !map_length. split; [|split; [|split]].
  - apply Forall_app. split; [revert V; apply Forall_impl; intros κ; apply valid_more; lia|].
    apply Forall_map, Forall_forall. intros κ I%VB. revert I. apply valid_map.
    rewrite <- (fresh_length _ _ _ Fall). apply abstract_closed.
  - unfold row_atoms. rewrite flat_map_app, app_assoc. apply fresh_app. split; auto. repeat split; eauto.
    intros α I (? & (κ & <- & _)%in_map_iff & (? & I' & A)%in_flat_map)%in_flat_map. rewrite entries_map in I'.
    apply in_map_iff in I' as (τ & <- & _). exact (abstract_atoms _ _ _ A I).
  - unfold kinding, kinds_at at 1, open_kinds, all at 1.
    rewrite map_app, combine_app by now rewrite map_length. f_equal.
    + f_equal. unfold all. rewrite map_app. apply open_kinds_more; auto. now rewrite map_length.
    + rewrite (map_row _ _ (fun τ => τ)), map_fixed; auto using combine_parts, map_kind_fixed.
      intros. apply abstract_at. eauto using valid_closed.
  - intros α κ. rewrite !lookup_app. destruct (lookup α B) eqn:E; [|now destruct (lookup α (kinding αs κs))].
    rewrite lookup_outside; auto. rewrite kinding_domain by auto. intros I. apply lookup_domain in E.
    apply FB in E. auto using in_or_app.
Qed.

(** [σ'] has every instance of [σ], given some more kinds. *)
Definition enlarges (σ σ' : scheme) :=
  (well_formed σ -> well_formed σ') /\ forall K τ, instance K σ τ -> ultimately K (fun K => instance K σ' τ).

Lemma enlarges_refl σ : enlarges σ σ.
Proof. split; auto. intros. apply ultimately_now. eauto using instance_included. Qed.

Lemma well_formed_more κs extra τ :
  valid_row (κs ++ extra) -> well_formed (κs ▷ τ) -> well_formed ((κs ++ extra) ▷ τ).
Proof.
  intros V [_ C%proper_one]. split; auto. eapply proper_one, closed_more; eauto. simpl. rewrite app_length. lia.
Qed.

Lemma enlarges_more κs extra τ :
  well_formed (κs ▷ τ) -> valid_row (κs ++ extra) -> enlarges (κs ▷ τ) ((κs ++ extra) ▷ τ).
Proof.
  intros [V C%proper_one] V'. split; [now apply well_formed_more|]. intros K ? (τs & W & ->). simpl in *.
  pose proof (well_kinded_length _ _ _ W) as L. pose proof (proj1 W) as P.
  apply (ultimately_kinding (map fst K) _ (open_kinds τs extra)).
  { unfold valid_row in *. rewrite open_kinds_length. apply valid_open; auto.
    rewrite L, <- app_length. now apply Forall_app in V'. }
  intros αs F. apply ultimately_now. intros K' I. apply (instance_included _ _ _ _ I).
  exists (τs ++ map TVar αs). simpl. rewrite open_more by (rewrite ?L; auto).
  repeat split; [now apply proper_app|]. unfold open_kinds at 2. rewrite map_app. apply Forall2_app.
  - fold (open_kinds (τs ++ map TVar αs) κs). rewrite open_kinds_more by auto.
    now apply (well_kinded_included _ _ _ _ (included_kinding _ _ _ F) W).
  - erewrite <- map_row; [apply (well_kinded_at _ K _ _ F) | intros; now apply open_open].
Qed.

Lemma allowed_more e κs extra τ :
  valid_row (κs ++ extra) -> allowed e (κs ▷ τ) -> allowed e ((κs ++ extra) ▷ τ).
Proof.
  intros V [W R]. split; [now apply well_formed_more|].
  destruct R as [? | (ps & strict & [Hτ Hκ]%placed_iff)]; [now left | right]. simpl in *.
  assert (at_index : forall (ps : list position) n i, nth i (firstn n ps) Absent = if i <? n then
    nth i ps Absent else Absent).
  { clear. induction ps; intros [|n] [|i]; cbn [firstn nth]; auto;
      [now destruct (S i <? S n) | apply (IHps n i)]. }
  assert (cut : forall υ p, closed (length κs) υ -> covers ps p υ = true ->
    covers (firstn (length κs) ps) p υ = true).
  { intros υ. by_type υ; intros p C; auto.
    - now rewrite at_index, (proj2 (Nat.ltb_lt _ _) (C i (or_introl eq_refl))).
    - rewrite !all_mapi. rewrite closed_parts in C. eauto 6 using nth_error_In. }
  destruct W as [Vκ C%proper_one]. exists (firstn (length κs) ps). split.
  { rewrite <- (firstn_skipn (length κs) ps), forallb_app in strict. now conjuncts. }
  apply placed_iff. split.
  - intros p υ I. apply cut; auto. revert I.
    destruct (computed_cases e τ) as [-> | (? & ? & τs & -> & -> & _ & ->)]; [now intros [[= _ <-] | []]|].
    intros (i & ? & ?%nth_error_In & [= _ ->])%In_mapi. simpl in C. rewrite closed_parts in C. auto.
  - intros i κ υ E I. rewrite at_index. destruct (Nat.ltb_spec i (length κs)); [|apply covers_Absent].
    rewrite nth_error_app1 in E by auto. apply cut; eauto. eapply valid_closed, I.
    apply nth_error_In in E. revert E. now apply Forall_forall.
Qed.

Lemma patterns_enlarge K σ σ' ps σss : enlarges σ σ' -> patterns K σ ps σss -> patterns K σ' ps σss.
Proof.
  intros [_ larger] [L κs V numbered premise].
  set (avoid := kenv_atoms K ++ scheme_atoms σ' ++ flat_map schemes_atoms σss).
  destruct (some_row (L ++ avoid ++ row_atoms κs) (length κs)) as [αs [F F']%fresh_app].
  destruct (premise αs F) as (τ & I%larger & handles & each).
  destruct (I (avoid ++ row_atoms κs) _ (included_refl _)) as (B & E & I').
  destruct (absorb _ _ _ _ _ V F' E) as (extra & V' & Fall & same & reorder).
  apply patterns_at with (map fst K) (κs ++ extra); auto. intros βs Fβ.
  apply (match_instance_rename WD) with (αs ++ map fst B); auto.
  { unfold avoid, in_use in *. simpl. rewrite !fresh_app in *. tauto. }
  rewrite same. pose proof (included_trans _ _ _ (extension_included _ _ _ E) reorder) as more.
  exists τ. split; [eauto using instance_included|]. split; [eauto using has_kind_included|].
  apply (Forall2_impl _ _ _ _ each). intros p σs _ _ M.
  eapply (matches_subst WD (preserves_included _ _ more)) in M.
  - rewrite map_fixed, subst_fixed in M; eauto using subst_scheme_fixed.
  - split; [|congruence]. intros α κ ?. exists α. rewrite map_kind_fixed; auto using subst_fixed, in_or_app.
Qed.
End Extensions.
