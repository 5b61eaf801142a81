(** * The types of a form at the certificate's arguments *)

From Tycert Require Export Decide.

Section Forms.
Context {Δ : signature}.
Variable K : kenv.

(** The types of the operands, and of the result. *)
Definition sign : Type := list type * type.
Definition provided (test : bool) (s : sign) := if test then Some s else None.

Definition built (c : tycon) (i : nat) (υs : list type) : option sign :=
  C <- constructor_of c i ;;
  provided (are_kinded K υs (quantifiers c C))
           (map (open_type υs) (map snd (operands C)), TCon c (firstn (parameters c) υs)).

Lemma built_sound c i υs τs τ : built c i υs = Some (τs, τ) -> builds K c i τs τ.
Proof. unfold built, provided. intros H. passed. econstructor; eauto using are_kinded_sound. Qed.

Definition is_record d := length (constructors (declaration_of (CData d))) =? 1.

(** The record's own arguments stand, in order, for the parameters that are not kept. *)
Fixpoint old_arguments (kept : list nat) (i : nat) (new own : list type) : option (list type) :=
  match new, own with
  | [], [] => Some []
  | [], _ => None
  | τ :: new, _ =>
      if among kept i then option_map (cons τ) (old_arguments kept (S i) new own)
      else υ <- hd_error own ;; option_map (cons υ) (old_arguments kept (S i) new (tl own))
  end.

Definition updating (d : nat) (fields : list nat) (υs : list type) : option sign :=
  C <- constructor_of (CData d) 0 ;;
  let κs := quantifiers (CData d) C in
  let reach := reached κs (map snd (operands C)) fields in
  let js := Nat.iter (length κs) (fun js => nodup Nat.eq_dec (reach js)) [] in
  let new := firstn (parameters (CData d)) (firstn (length κs) υs) in
  whole <- built (CData d) 0 (firstn (length κs) υs) ;;
  given <- traverse (nth_error (fst whole)) fields ;;
  old <- old_arguments js 0 new (skipn (length κs) υs) ;;
  provided (is_record d && (length old =? parameters (CData d)) && subset Nat.eqb (reach js) js &&
    same_at js old new)
           (TData d old :: given, TData d new).

Lemma traverse_map {A B} (f : A -> option B) l : forall bs, traverse f l = Some bs -> map f l = map Some bs.
Proof. induction l; simpl; intros bs H; passed; simpl; f_equal; auto. Qed.

Lemma updating_sound d fields υs τs τ :
  updating d fields υs = Some (τs, τ) -> primitive K (Update d fields) τs τ.
Proof.
  unfold updating, provided. intros H. passed. destruct s as [all whole].
  apply prim_update with all; [| | now apply traverse_map |].
  - pose proof (built_sound _ _ _ _ _ Heqo0). unfold built, provided in Heqo0. passed. assumption.
  - now apply Nat.eqb_eq.
  - econstructor; eauto using numbers_subset, same_at_sound. now apply Nat.eqb_eq.
Qed.

Definition tagged (low : list label) l τ α := is_kinded K α (Kind Ksum low None [(l, τ)]).

(** For [n] operands. *)
Definition as_expression (f : form) (n : nat) (υs : list type) : option sign :=
  let bool := TBase Bool in
  let unit := TBase Unit in
  match f, υs with
  | Tuple, _ => Some (υs, TTuple υs)
  | Array, [a] => provided stateful (repeat a n, TArray a)
  | Lazy, [a] => Some ([a], TLazy a)
  | Construct c i, _ => built c i υs
  | Field d i, _ =>
      r <- built (CData d) 0 υs ;; τ <- nth_error (fst r) i ;; provided (is_record d) ([snd r], τ)
  | Assign d i, _ =>
      r <- built (CData d) 0 υs ;; τ <- nth_error (fst r) i ;;
      provided (is_record d && mutable (Constructor d 0) i) ([snd r; τ], unit)
  | Update d fields, _ => updating d fields υs
  | Tag l, [α; a] => provided (tagged [l] l a α) ([a], α)
  | ConstantTag l, [α] => provided (stateful && tagged [l] l (TTuple []) α) ([], α)
  | Structure ls, α :: τs =>
      provided (distinct Nat.eqb ls && (length ls =? length τs) &&
                is_kinded K α (Kind Kprod [] (Some ls) (combine ls τs))) (τs, α)
  | Get l, [α; a] => provided (is_kinded K α (Kind Kprod [l] None [(l, a)])) ([α], a)
  | If, [a] => Some ([bool; a; a], a)
  | When, [] => Some ([bool; unit], unit)
  | (And | Or), [] => Some ([bool; bool], bool)
  | Sequence, [a; b] => Some ([a; b], b)
  | While, [a] => Some ([bool; a], unit)
  | For _, [a] => Some ([TBase Int; TBase Int; TBase Int --> a], unit)
  | Raise, [a] => Some ([TBase Exn], a)
  | Assert, [] => Some ([bool], unit)
  | AssertFalse, [a] => Some ([], a)
  | LetException _, [a] => Some ([a], a)
  | _, _ => None
  end.

Definition as_pattern (f : form) (n : nat) (υs : list type) : option sign :=
  match f, υs with
  | (Tuple | Array | Lazy | Construct _ _ | Raise), _ => as_expression f n υs
  | Tag l, [α; a] => provided (tagged [] l a α) ([a], α)
  | ConstantTag l, [α] => provided (stateful && tagged [] l (TTuple []) α) ([], α)
  | _, _ => None
  end.

Lemma repeated (τ : type) n : Forall (eq τ) (repeat τ n).
Proof. induction n; simpl; auto. Qed.

Lemma as_expression_sound f n υs τs τ : as_expression f n υs = Some (τs, τ) -> primitive K f τs τ.
Proof.
  unfold as_expression, provided, tagged. intros H. passed; try (eapply updating_sound; eassumption);
    try match goal with s : sign |- _ => destruct s end; econstructor;
    eauto using built_sound, is_kinded_sound, repeated, (distinct_sound Nat.eqb), Nat.eqb_refl;
    now apply Nat.eqb_eq.
Qed.

Lemma as_pattern_sound f n υs τs τ : as_pattern f n υs = Some (τs, τ) -> splits K f τs τ.
Proof.
  destruct f; try easy; simpl; unfold provided, tagged; intros H; passed; constructor;
    eauto using built_sound, is_kinded_sound, repeated.
Qed.
End Forms.
