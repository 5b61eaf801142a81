(** * What a block of each ground type holds *)

From Tycert Require Export Solutions.

Section Blocks.
Context {Δ : signature} (WD : well_declared).

Definition nowhere (_ : atom) := Bot.

(** The operands of a constructor, with the least solution for its hidden variables. *)
Definition fields_of (C : constructor) (arguments : list G) : list G :=
  map (den nowhere (solve_row arguments (hidden C) nowhere)) (map snd (operands C)).

Inductive holds : form -> list G -> G -> Prop :=
| holds_tuple gs : holds Tuple gs (GTuple gs)
| holds_array n a : stateful = true -> holds Array (repeat a n) (Con (Some CArray) [a])
| holds_construct c i C arguments :
    constructor_of c i = Some C -> length arguments = parameters c ->
    holds (Construct c i) (fields_of C arguments) (Con (Some c) arguments)
| holds_failed why : holds (Failed why) [] (GBase Exn)
| holds_tag l g ls T : head g = Row Ksum ls T -> In l ls -> holds (Tag l) [T l] g
| holds_constant_tag l g ls T : head g = Row Ksum ls T -> In l ls -> holds (ConstantTag l) [] g
| holds_structure labels gs g ls T :
    head g = Row Kprod ls T -> incl ls labels -> length labels = length gs ->
    (forall l a, In (l, a) (combine labels gs) -> In l ls -> a ≤ T l) ->
    holds (Structure labels) gs g.

Definition boxed_at f i g := if mutable f i then GCell g else g.
Definition boxed f := mapi (boxed_at f) 0.

Lemma boxed_sub f gs gs' : length gs = length gs' ->
  (forall i a b, nth_error gs i = Some a -> nth_error gs' i = Some b ->
                 related sub (if mutable f i then Weak else Strict) a b) ->
  Forall2 sub (boxed f gs) (boxed f gs').
Proof.
  intros L H. unfold boxed. apply Forall2_pointwise; [now rewrite !mapi_length|]. intros i a b.
  rewrite !nth_error_mapi. specialize (H i). destruct (nth_error gs i), (nth_error gs' i); try easy.
  intros [= <-] [= <-]. specialize (H _ _ eq_refl eq_refl). unfold boxed_at.
  destruct (mutable f i); auto. now apply sub_cell.
Qed.

Definition alike := Forall2 (fun a b => a ≈ b).

Lemma alike_refl gs : alike gs gs.
Proof. now apply Forall2_same. Qed.

Lemma alike_sym gs gs' : alike gs gs' -> alike gs' gs.
Proof. induction 1; constructor; tauto. Qed.

Lemma alike_boxed f gs gs' : alike gs gs' -> Forall2 sub (boxed f gs) (boxed f gs').
Proof.
  intros H. apply boxed_sub; [exact (Forall2_length _ _ _ H)|]. intros i a b Ea Eb.
  destruct (Forall2_at _ _ _ _ _ _ H Ea Eb), (mutable f i); simpl; auto.
Qed.

Lemma holds_mutable f gs g i : holds f gs g -> mutable f i = true -> stateful = true.
Proof.
  destruct 1 as [| |c k C ? found| | | |]; simpl; try easy. rewrite found.
  destruct (constructor_declared _ _ _ WD found) as (_ & _ & _ & _ & [? | frozen]%orb_prop & _); auto.
  rewrite all_map in frozen. destruct (nth_in_or_default i (map fst (operands C)) false) as [I | ->]; [|easy].
  apply in_map_iff in I as ([] & <- & I%frozen). now destruct b.
Qed.

Lemma hidden_shrink c C i κ p : declared c C -> nth_error (hidden C) i = Some κ -> shrinks p κ.
Proof. intros (_ & _ & E & _) I%nth_error_In. left. revert I. now apply Forall_forall. Qed.

(** What a type holds, a larger type holds too. *)
Lemma holds_sub f gs g g' :
  holds f gs g -> g ≤ g' -> exists gs', holds f gs' g' /\ Forall2 sub (boxed f gs) (boxed f gs').
Proof.
  destruct 1 as [gs | n a | c i C arguments found L | | l g ls T E | l g ls T E | labels gs g ls T E];
    intros S.
  5-7: apply sub_unfold in S; rewrite E in S; destruct (head g') as [| |s ls' T'] eqn:E'; try easy;
    destruct S as (<- & more & fewer & S).
  1-4: destruct (sub_Con _ _ _ S) as (gs' & -> & L' & parts).
  - exists gs'. split; [constructor|]. apply sub_tuple in S.
    apply boxed_sub; auto. intros. eapply Forall2_at; eauto.
  - destruct gs' as [|b []]; try easy. exists (repeat b n). split; [now constructor|].
    apply boxed_sub; [now rewrite !repeat_length|].
    intros i ? ? ->%nth_error_In%repeat_spec ->%nth_error_In%repeat_spec. apply (parts 0).
  - exists (fields_of C gs'). split; [constructor; congruence|].
    pose proof (constructor_declared _ _ _ WD found) as D.
    pose proof D as (_ & V & _ & _ & _ & ps & placed). unfold quantifiers in placed. rewrite <- L in placed.
    unfold fields_of. rewrite !map_map. apply boxed_sub; [now rewrite !map_length|].
    intros k ? ? ([m τ] & Ek & ->)%nth_error_map_inv (? & Ek' & ->)%nth_error_map_inv.
    rewrite Ek in Ek'. inv Ek'. simpl. rewrite found, (nth_error_nth _ _ _ (map_nth_error fst _ _ Ek)).
    apply (least_solution _ _ _ _ _ _ placed); eauto using hidden_shrink.
    + rewrite L'. eapply solve_row_solves, V.
    + intros j ?. unfold solve_row. unfold parameters in L. rewrite !app_nth1 by lia.
      rewrite (nth_indep _ Absent Strict) by lia. apply parts.
    + apply in_map_iff. exists (m, τ). eauto using nth_error_In.
  - destruct gs'; [|easy]. exists []. split; constructor.
  - exists [T' l]. split; [econstructor; eauto | repeat constructor; now apply S].
  - exists []. split; econstructor; eauto.
  - exists gs. split; [|now apply Forall2_same].
    specialize (fewer eq_refl). econstructor; [exact E' | eauto using incl_tran | auto |].
    intros l a ? ?%fewer. apply sub_trans with (T l); auto.
Qed.

(** ** The rules' instance of a constructor is the ground one *)

Lemma nth_firstn {A} (l : list A) d : forall n i, i < n -> nth i (firstn n l) d = nth i l d.
Proof. induction l; intros [|n] [|i] ?; simpl; auto; try lia. apply IHl. lia. Qed.

(** Two instances agree on a type if they agree on the parameters that it reaches. *)
Lemma fields_agree (J : nat -> bool) ρ c C arguments β τ :
  declared c C -> length arguments = parameters c -> solves ρ β (quantifiers c C) ->
  (forall i, J i = true -> i < parameters c -> nth i arguments Bot = nth i β Bot) ->
  (forall i υ j, J i = true -> In υ (entries (nth i (quantifiers c C) Any)) -> In j (indices υ) ->
    J j = true) ->
  In τ (map snd (operands C)) -> (forall j, In j (indices τ) -> J j = true) ->
  den nowhere (solve_row arguments (hidden C) nowhere) τ ≈ den ρ β τ.
Proof.
  intros D L S same reach I own. pose proof (fun τ => declared_atoms _ _ τ D) as none.
  pose proof D as (P & V & _). rewrite proper_closed in P. rewrite Forall_forall in V.
  rewrite (den_ext ρ nowhere) by now rewrite none by auto.
  set (n := length (quantifiers c C)) in *.
  set (ps := map (fun i => if J i then Weak else Absent) (seq 0 n)).
  assert (at_index : forall i, i < n -> nth i ps Absent = if J i then Weak else Absent).
  { intros i ?. apply nth_error_nth. unfold ps.
    now rewrite nth_error_map, (nth_error_nth' _ 0), seq_nth by now rewrite ?seq_length. }
  assert (weak : forall υ, closed n υ -> (forall j, In j (indices υ) -> J j = true) -> covers ps Weak υ = true).
  { intros υ closed H. apply covers_indices. intros. now rewrite at_index, H by auto. }
  apply (least_solution nowhere ps arguments (hidden C) β [(Weak, τ)]) with (p := Weak);
    rewrite ?L; fold (quantifiers c C); simpl; eauto using hidden_shrink.
  - apply placed_iff. split; [intros p υ [[= <- <-] | []]; auto|].
    intros i κ υ E ?. rewrite at_index by eauto using nth_error_lt.
    destruct (J i) eqn:?; [|apply covers_Absent]. apply weak.
    + apply nth_error_In, in_app_or in E as [->%repeat_spec | ?]; [easy | eauto using valid_closed].
    + intros j. apply reach with i; auto. now rewrite (nth_error_nth _ _ _ E).
  - apply (solves_ext _ _ _ _ S). intros α (κ & ? & (υ & ? & A)%in_flat_map)%in_flat_map.
    rewrite none in A; eauto. easy.
  - intros i ?. rewrite at_index by (unfold n, quantifiers; rewrite app_length, repeat_length; lia).
    destruct (J i) eqn:?; [|easy]. rewrite same by auto. apply related_refl.
Qed.

Lemma builds_inv ρ K c i τs τ : models ρ K -> builds K c i τs τ ->
  exists C β, constructor_of c i = Some C /\ solves ρ β (quantifiers c C) /\
    length (firstn (parameters c) β) = parameters c /\
    den ρ [] τ = Con (Some c) (firstn (parameters c) β) /\
    map (den ρ []) τs = map (den ρ β) (map snd (operands C)).
Proof.
  intros M [υs C found W -> ->]. exists C, (map (den ρ []) υs).
  repeat split; eauto using well_kinded_solves.
  - apply firstn_length_le. rewrite map_length, (well_kinded_length _ _ _ W).
    unfold quantifiers. rewrite app_length, repeat_length. lia.
  - simpl. now rewrite firstn_map.
  - rewrite map_map. apply map_ext, den_open.
Qed.

Lemma builds_holds ρ K c i τs τ : models ρ K -> builds K c i τs τ ->
  exists gs, holds (Construct c i) gs (den ρ [] τ) /\ alike gs (map (den ρ []) τs).
Proof.
  intros M (C & β & found & S & L & -> & ->)%(builds_inv _ _ _ _ _ _ M).
  eexists. split; [constructor; eauto|]. apply Forall2_map, Forall2_same. intros υ I.
  apply (fields_agree (fun _ => true)) with c; eauto using constructor_declared, nth_firstn.
Qed.

Definition makes_block (f : form) : bool :=
  match f with Tuple | Array | Construct _ _ | Tag _ | ConstantTag _ | Structure _ => true | _ => false end.

Lemma same_repeat (f : type -> G) τ τs : Forall (eq τ) τs -> map f τs = repeat (f τ) (length τs).
Proof. induction 1; simpl; congruence. Qed.

Lemma primitive_holds ρ K f τs τ : models ρ K -> primitive K f τs τ -> makes_block f = true ->
  exists gs, holds f gs (den ρ [] τ) /\ alike gs (map (den ρ []) τs).
Proof.
  intros M []; try easy; intros _; eauto using builds_holds;
    try match goal with H : has_kind _ _ _ |- _ =>
      destruct (has_kind_satisfies _ _ _ _ M H) as (labels & T & E & low & high & same) end.
  - eexists. split; [constructor | apply alike_refl].
  - erewrite same_repeat by eauto. eexists. split; [now constructor | apply alike_refl].
  - exists [T l]. split; [econstructor; eauto | constructor; [apply same | constructor]]; auto with datatypes.
  - exists []. split; econstructor; eauto with datatypes.
  - eexists. split; [|apply alike_refl]. econstructor; eauto; [now rewrite map_length|].
    intros l a. rewrite combine_map. intros ([] & [= <- <-] & ?)%in_map_iff ?. now apply same.
Qed.
End Blocks.
