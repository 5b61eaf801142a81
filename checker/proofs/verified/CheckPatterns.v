(** * Checking the derivation of a pattern

    A premise is an earlier row, so the number of rows is fuel enough. *)

From Tycert Require Export CheckForms.

Section Patterns.
Context {Δ : signature}.
Variables (t : tables) (steps : table pattern_step) (K : kenv).

Definition read_arguments (ids : list id) : option (list type) :=
  τs <- traverse (type_table t) ids ;; if is_proper 0 τs then Some τs else None.

(** The step [i], if it states the type [τ]. *)
Definition step_at (i : id) (τ : type) : option pattern_step :=
  s <- steps i ;; υ <- type_table t (pattern_type s) ;; if same_type υ τ then Some s else None.

Definition threewise {A B C} (test : A -> B -> C -> bool) :=
  fix go la lb lc :=
    match la, lb, lc with
    | [], [], [] => true
    | a :: la, b :: lb, c :: lc => test a b c && go la lb lc
    | _, _, _ => false
    end.

Lemma threewise_sound {A B C} (test : A -> B -> C -> bool) (P : A -> C -> Prop) la :
  (forall a b c, test a b c = true -> P a c) -> forall lb lc, threewise test la lb lc = true -> Forall2 P la lc.
Proof. intros E. induction la; intros [|] [|] H; simpl in H; passed; eauto. Qed.

Definition is_same (i : id) := s <- steps i ;? match pattern_by s with BySame => true | _ => false end.

Definition keeps_state (f : form) (τs τs' : list type) (premises : list id) : bool :=
  let fixed := filter (mutable f) (seq 0 (length τs)) in
  match f with Array | Lazy | Raise => false | _ => true end && same_at fixed τs τs' &&
  forallb (fun j => i <- nth_error premises j ;? is_same i) fixed.

(** [p : τ ⇝ τ'] by the step [i], where the step [first] has matched [p] at [τ]. *)
Fixpoint rebuilding (fuel : nat) (p : pattern) (first i : id) (τ τ' : type) : bool :=
  match fuel with 0 => false | S fuel =>
  o <- steps first ;? s <- step_at i τ' ;?
  match pattern_by s, p, pattern_premises o, pattern_premises s with
  | BySame, _, _, [] => same_type τ τ'
  | ByAlias [], PAlias p _, first :: _, [i] => rebuilding fuel p first i τ τ'
  | ByOr, POr p q, [first; first'], [i; i'] =>
      rebuilding fuel p first i τ τ' && rebuilding fuel q first' i' τ τ'
  | BySplit new, PForm f ps, firsts, premises =>
      old <- match pattern_by o with BySplit old => read_arguments old | _ => None end ;?
      new <- read_arguments new ;?
      '(τs, υ) <- as_pattern K f (length ps) old ;? '(τs', υ') <- as_expression K f (length ps) new ;?
      same_type υ τ && same_type υ' τ' && keeps_state f τs τs' premises &&
      (length premises =? length ps) && (length τs =? length τs') &&
      threewise (fun p ids types => rebuilding fuel p (fst ids) (snd ids) (fst types) (snd types))
                ps (combine firsts premises) (combine τs τs')
  | _, _, _, _ => false
  end end.

Lemma rebuilding_sound fuel : forall p first i τ τ', rebuilding fuel p first i τ τ' = true -> rebuilds K p τ τ'.
Proof.
  induction fuel as [|fuel IH]; [easy|]. intros p first i τ τ' H. cbn [rebuilding] in H.
  destruct (steps first) as [o|], (step_at i τ') as [s|]; try easy. destruct (pattern_by s); try easy.
  - destruct p; try easy. destruct (match pattern_by o with BySplit _ => _ | _ => _ end); [|easy]. passed.
    repeat match goal with H : same_type _ _ = true |- _ => apply same_type_sound in H end. subst.
    eapply rebuild_form; eauto using as_pattern_sound, as_expression_sound.
    + match goal with H : keeps_state _ _ _ _ = true |- _ => unfold keeps_state in H end. conjuncts.
      destruct f; try easy; now apply same_at_sound.
    + match goal with L : (length ?a =? length ?b) = true, H : threewise _ _ _ (combine ?a ?b) = true |- _ =>
        apply Nat.eqb_eq in L; apply (threewise_sound _ (fun p types =>
          rebuilds K p (fst types) (snd types))) in H;
        [clear - L H; revert L H; generalize b; generalize ps; induction a | eauto]
      end; intros ? [|] [= ] each; inv each; constructor; auto.
  - passed. eauto using rebuild_alias.
  - passed. eauto using rebuild_or.
  - passed. apply same_type_sound in H. subst. constructor.
Qed.

Variables (B : kenv) (σs : list scheme).

Definition variable_at (x : nat) (αs : list atom) (τ : type) : bool :=
  σ <- nth_error σs x ;?
  distinct N.eqb αs && same_type τ (type_at αs (body σ)) &&
  pairwise (fun α κ => κ' <- lookup α B ;? same_kind κ κ') αs (kinds_at αs (kinds σ)).

Lemma variable_at_sound x αs τ :
  variable_at x αs τ = true -> exists σ, nth_error σs x = Some σ /\ generalises B σ τ.
Proof.
  unfold variable_at. intros H. passed. exists s. split; auto. exists αs.
  repeat split; eauto using distinct_sound, N.eqb_refl, same_type_sound.
  eapply Forall2_impl; [now apply pairwise_sound; eassumption|]. unfold same_kind. intros α κ _ _ E.
  cbv beta in E.
  destruct (lookup α B) eqn:?; [|easy]. conjuncts. exists k. split; [now apply lookup_In|].
  split; now apply does_entail_sound.
Qed.

Fixpoint matching_at (fuel : nat) (p : pattern) (i : id) (τ : type) : bool :=
  match fuel with 0 => false | S fuel =>
  s <- step_at i τ ;?
  match pattern_by s, p, pattern_premises s with
  | ByAny, PAny, [] => true
  | ByVariable αs, PVar x, [] => variable_at x αs τ
  | ByLiteral, PConst c, [] => same_type τ (TBase (base_of c))
  | ByLiteral, PRange _ _, [] => same_type τ (TBase Char)
  | BySplit υs, PForm f ps, premises =>
      υs <- read_arguments υs ;? '(τs, υ) <- as_pattern K f (length ps) υs ;?
      same_type τ υ && negb (existsb catches ps) && threewise (matching_at fuel) ps premises τs
  | ByAlias αs, PAlias p x, [i] => negb (catches p) && matching_at fuel p i τ && variable_at x αs τ
  | ByAlias αs, PAlias p x, [i; again] =>
      s' <- steps again ;? τ' <- type_table t (pattern_type s') ;?
      negb (catches p) && matching_at fuel p i τ && rebuilding fuel p i again τ τ' && variable_at x αs τ'
  | ByOr, POr p q, [i; i'] =>
      distinct Nat.eqb (variables p) && subset Nat.eqb (variables p) (variables q) &&
      (length (variables q) <=? length (variables p)) && matching_at fuel p i τ && matching_at fuel q i' τ
  | _, _, _ => false
  end end.

Lemma matching_at_sound fuel : forall p i τ, matching_at fuel p i τ = true -> matches K B σs p τ.
Proof.
  induction fuel as [|fuel IH]; [easy|]. intros p i τ H. cbn [matching_at] in H. passed;
    repeat match goal with
    | H : same_type _ _ = true |- _ => apply same_type_sound in H; subst
    | H : negb _ = true |- _ => apply negb_true_iff in H
    | H : variable_at _ _ _ = true |- _ => apply variable_at_sound in H as (? & ? & ?)
    end; econstructor; eauto using as_pattern_sound, threewise_sound, rebuilding_sound, rebuild_same.
  apply NoDup_Permutation_bis; eauto using distinct_sound, Nat.eqb_refl, numbers_subset. now apply Nat.leb_le.
Qed.
End Patterns.
