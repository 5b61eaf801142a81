(** * The small-step semantics

    Call by value, from left to right, with a store. It is a function, so it is deterministic, and
    it gives nothing for a term that is stuck. It looks at no type: of the signature it reads only
    which operands are mutable.

    - Data is a [Block] of values. A mutable field or an element of an array holds a [Cell].
    - [lazy e] and each binding of [rec] are a delayed entry of the store, which [Force] computes
      once. One that is needed while it is being computed raises [TooEarly].
    - A match with no case left raises [MatchFailure]. *)

From Coq Require Import ZArith Bool List.
From Tycert Require Import Rules.
Import ListNotations.

Notation "x <- a ;; b" := (match a with Some x => b | None => None end)
  (at level 61, a at next level, right associativity).

Fixpoint assoc {A} (i : nat) (l : list (nat * A)) : option A :=
  match l with [] => None | (j, a) :: l => if i =? j then Some a else assoc i l end.

Definition set {A} (i : nat) (a : A) := mapi (fun j b => if j =? i then a else b) 0.

Definition tycon_eq (c c' : tycon) : {c = c'} + {c <> c'}.
Proof. repeat decide equality. Defined.

Definition literal_eq (c c' : literal) : {c = c'} + {c <> c'}.
Proof. decide equality; auto using bool_dec, Z.eq_dec, N.eq_dec, String.string_dec. Defined.

(** ** Answers and stores *)

Definition finished (f : form) : bool :=
  match f with Block _ | Cell _ | Promise _ => true | _ => false end.

Fixpoint is_value (e : term) : bool :=
  match e with
  | Const _ | Abs _ | Cases _ => true
  | Form f es => finished f && all (map is_value es)
  | _ => false
  end.

Definition raised (e : term) : option term :=
  match e with Form Raise [v] => if is_value v then Some v else None | _ => None end.

(** A value, or an exception that nothing has caught. *)
Definition is_answer (e : term) : bool := if raised e then true else is_value e.

Definition unit := Const LUnit.
Definition fail (why : failure) := Form Raise [Form (Block (Failed why)) []].
Definition force (ℓ : nat) := Form (Force ℓ) [].

Inductive entry := Ready (v : term) | Delayed (e : term) | Pending.
Definition store := list entry.

Definition as_bool e := match e with Const (LBool b) => Some b | _ => None end.
Definition as_int e := match e with Const (LInt n) => Some n | _ => None end.
Definition as_cell e := match e with Form (Cell ℓ) _ => Some ℓ | _ => None end.
Definition as_promise e := match e with Form (Promise ℓ) _ => Some ℓ | _ => None end.
Definition as_block e := match e with Form (Block f) vs => Some (f, vs) | _ => None end.

Definition as_record (d : nat) (e : term) : option (list term) :=
  match as_block e with
  | Some (Constructor d' 0, vs) => if d =? d' then Some vs else None
  | _ => None
  end.

Definition as_structure (e : term) : option (list (label * term)) :=
  match as_block e with Some (Structure ls, vs) => Some (combine ls vs) | _ => None end.

Definition load (s : store) (cell : term) : option term :=
  ℓ <- as_cell cell ;; match nth_error s ℓ with Some (Ready v) => Some v | _ => None end.

Section Semantics.
Context {Δ : signature}.

(** ** Matching *)

(** [Needs ℓ]: a lazy value has to be forced first. [Wrong]: the pattern is for another type. *)
Inductive matching := Yes (bindings : list (nat * term)) | No | Needs (ℓ : nat) | Wrong.

Definition both (r r' : matching) : matching :=
  match r, r' with Yes bs, Yes bs' => Yes (bs ++ bs') | Yes _, _ => r' | _, _ => r end.

(** Whether a pattern's form is a block's, if the two are for one type. *)
Definition agree (f : form) (n : nat) (f' : form) (n' : nat) : option bool :=
  match f, f' with
  | Tuple, Tuple => Some true
  | Array, Array => Some (n =? n')
  | Construct c i, Construct c' i' => if tycon_eq c c' then Some (i =? i') else None
  | Construct c _, Failed _ => if tycon_eq c (CBase Exn) then Some false else None
  | Tag l, Tag l' | ConstantTag l, ConstantTag l' => Some (l =? l')
  | Tag _, ConstantTag _ | ConstantTag _, Tag _ => Some false
  | _, _ => None
  end.

Definition contents (s : store) (f : form) (i : nat) (v : term) : option term :=
  if mutable f i then load s v else Some v.

Definition block_parts s (f : form) (n : nat) (v : term) : list (option term) + matching :=
  match as_block v with
  | Some (f', vs) =>
      match agree f n f' (length vs) with
      | Some true => inl (mapi (contents s f) 0 vs)
      | Some false => inr No
      | None => inr Wrong
      end
  | None => inr Wrong
  end.

(** What the [n] operands of a pattern [f] have to match, or else the result. *)
Definition parts s (f : form) (n : nat) (a : term) : list (option term) + matching :=
  match raised a, f with
  | Some v, Raise => inl [Some v]
  | Some _, _ | None, Raise => inr No
  | None, Lazy =>
      match as_promise a with
      | Some ℓ => match nth_error s ℓ with Some (Ready v) => inl [Some v] | _ => inr (Needs ℓ) end
      | None => inr Wrong
      end
  | None, _ => block_parts s f n a
  end.

Fixpoint each (tests : list (term -> matching)) (vs : list (option term)) : matching :=
  match tests, vs with
  | [], [] => Yes []
  | test :: tests, Some v :: vs => both (test v) (each tests vs)
  | _, _ => Wrong
  end.

Definition decided (b : bool) := if b then Yes [] else No.

Definition match_literal (c : literal) (v : term) : matching :=
  match v with
  | Const c' =>
      if tycon_eq (CBase (base_of c)) (CBase (base_of c'))
      then decided (if literal_eq c c' then true else false) else Wrong
  | _ => Wrong
  end.

Fixpoint matcher (s : store) (p : pattern) (a : term) : matching :=
  match p, raised a with
  | POr p q, _ => match matcher s p a with No => matcher s q a | r => r end
  | PForm f ps, _ =>
      match parts s f (length ps) a with inl vs => each (map (matcher s) ps) vs | inr r => r end
  | _, Some _ => No
  | PAny, None => Yes []
  | PVar i, None => Yes [(i, a)]
  | PConst c, None => match_literal c a
  | PRange low high, None =>
      match a with Const (LChar c) => decided ((low <=? c) && (c <=? high))%N | _ => Wrong end
  | PAlias p i, None => both (matcher s p a) (Yes [(i, a)])
  end.

(** Tries one case on the answer [a]. [again] starts it afresh, and [rest] goes on without it. *)
Definition attempt (s : store) (a : term) (c : case) (again rest : term) : option term :=
  let '(p, guard, e) := c in
  match matcher s p a with
  | Yes bindings =>
      let value i := match assoc i bindings with Some v => v | None => Bound 0 end in
      let open := open_under (map value (seq 0 (length (variables p)))) 0 in
      Some match guard with Some g => Form If [open g; open e; rest] | None => open e end
  | No => Some rest
  | Needs ℓ => Some (Form Sequence [force ℓ; again])
  | Wrong => None
  end.

Definition select_case s (a : term) (cs : list case) : option term :=
  match cs with
  | [] => Some (if raised a then a else fail MatchFailure)
  | c :: rest => attempt s a c (Match a cs) (Match a rest)
  end.

Definition handle s (a : term) (cs : list case) : option term :=
  match raised a, cs with
  | Some v, c :: rest => attempt s v c (Try a cs) (Try a rest)
  | _, _ => Some a
  end.

(** ** Forms *)

(** The operands that are evaluated before the form is. *)
Definition evaluated (f : form) (es : list term) : list term :=
  match f with
  | If | When | And | Or | Sequence => firstn 1 es
  | While | Lazy | LetException _ => []
  | _ => es
  end.

Definition box (f : form) (i : nat) (v : term) := if mutable f i then Form New [v] else v.

Definition updated (f : form) (given : list (nat * term)) (i : nat) (old : term) : term :=
  match assoc i given with
  | Some v => box f i v
  | None => if mutable f i then Form Copy [old] else old
  end.

(** The steps that do not touch the store. *)
Definition contract (f : form) (es : list term) : option term :=
  match f, es with
  | (Tuple | Array | Construct _ _ | Tag _ | ConstantTag _ | Structure _), _ =>
      Some (Form (Block f) (mapi (box f) 0 es))
  | Field d i, [r] =>
      vs <- as_record d r ;; v <- nth_error vs i ;;
      Some (if mutable (Constructor d 0) i then Form Load [v] else v)
  | Assign d i, [r; v] => vs <- as_record d r ;; cell <- nth_error vs i ;; Some (Form Store [cell; v])
  | Update d fields, r :: given =>
      vs <- as_record d r ;;
      Some (Form (Block (Constructor d 0)) (mapi (updated (Constructor d 0) (combine fields given)) 0 vs))
  | Get l, [r] => fields <- as_structure r ;; assoc l fields
  | If, [c; e1; e2] => b <- as_bool c ;; Some (if b then e1 else e2)
  | When, [c; e] => b <- as_bool c ;; Some (if b then e else unit)
  | And, [c; e] => b <- as_bool c ;; Some (if b then e else c)
  | Or, [c; e] => b <- as_bool c ;; Some (if b then c else e)
  | Sequence, [_; e] => Some e
  | While, [c; e] => Some (Form When [c; Form Sequence [e; Form While [c; e]]])
  | For up, [first; last; e] =>
      i <- as_int first ;; n <- as_int last ;;
      let next := Const (LInt (if up then i + 1 else i - 1)) in
      Some (if (if up then i <=? n else n <=? i)%Z
            then Form Sequence [App e first; Form (For up) [next; last; e]] else unit)
  | Assert, [c] => b <- as_bool c ;; Some (if b then unit else fail AssertFailure)
  | AssertFalse, [] => Some (fail AssertFailure)
  | LetException _, [e] => Some e
  | _, _ => None
  end.

Definition state : Type := store * term.

Definition perform (s : store) (f : form) (es : list term) : option state :=
  let allocate v := Some (s ++ [Ready v], Form (Cell (length s)) []) in
  match f, es with
  | New, [v] => allocate v
  | Copy, [cell] => v <- load s cell ;; allocate v
  | Load, [cell] => v <- load s cell ;; Some (s, v)
  | Store, [cell; v] => _ <- load s cell ;; ℓ <- as_cell cell ;; Some (set ℓ (Ready v) s, unit)
  | Lazy, [e] => Some (s ++ [Delayed e], Form (Promise (length s)) [])
  | Force ℓ, [] =>
      entry <- nth_error s ℓ ;;
      Some match entry with
           | Ready v => (s, v)
           | Delayed e => (set ℓ Pending s, Form Sequence [Fill ℓ e; force ℓ])
           | Pending => (s, fail TooEarly)
           end
  | _, _ => option_map (pair s) (contract f es)
  end.

(** ** Terms *)

Definition apply (f v : term) : option term :=
  match f with
  | Abs e => Some (open_under [v] 0 e)
  | Cases cs => Some (Match v cs)
  | _ => None
  end.

(** Delays each binding of a group, and then asks for them in order. *)
Definition tie (s : store) (es : list term) : state :=
  let group := map force (seq (length s) (length es)) in
  (s ++ map (fun e => Delayed (open_under group 0 e)) es,
   match group with [only] => only | _ => Form Tuple group end).

Fixpoint unfinished (es : list term) : option nat :=
  match es with
  | [] => None
  | e :: es => if is_value e then option_map S (unfinished es) else Some 0
  end.

Definition around (plug : term -> term) (next : option state) : option state :=
  option_map (fun '(s, e) => (s, plug e)) next.

(** The step of [plug e], given that of [e]. An exception leaves [plug] behind. *)
Definition inside (plug : term -> term) (s : store) (e : term) (next : option state) :=
  if raised e then Some (s, e) else around plug next.

Fixpoint step (s : store) (e : term) : option state :=
  match e with
  | App e1 e2 =>
      if negb (is_value e1) then inside (fun h => App h e2) s e1 (step s e1)
      else if negb (is_value e2) then inside (App e1) s e2 (step s e2)
      else option_map (pair s) (apply e1 e2)
  | LetIn e1 e2 =>
      if is_value e1 then Some (s, open_under [e1] 0 e2)
      else inside (fun h => LetIn h e2) s e1 (step s e1)
  | Rec _ es => Some (tie s es)
  | Fill ℓ e =>
      if is_value e then Some (set ℓ (Ready e) s, unit) else inside (Fill ℓ) s e (step s e)
  | Form f es =>
      match unfinished (evaluated f es) with
      | Some i =>
          inside (fun h => Form f (set i h es)) s (nth i es unit) (nth i (map (step s) es) None)
      | None => perform s f es
      end
  | Match e cs =>
      if is_answer e then option_map (pair s) (select_case s e cs)
      else around (fun h => Match h cs) (step s e)
  | Try e cs =>
      if is_answer e then option_map (pair s) (handle s e cs)
      else around (fun h => Try h cs) (step s e)
  | Bound _ | Var _ | Const _ | Abs _ | Cases _ => None
  end.

(** The state after [n] steps, if there are that many. *)
Fixpoint run (n : nat) (s : store) (e : term) : option state :=
  match n with
  | 0 => Some (s, e)
  | S n => next <- step s e ;; run n (fst next) (snd next)
  end.

Definition stuck (s : store) (e : term) : Prop := is_answer e = false /\ step s e = None.

Definition goes_wrong (e : term) : Prop := exists n s e', run n [] e = Some (s, e') /\ stuck s e'.

(** ** A program is a term *)

Fixpoint index (x : atom) (xs : list atom) : option nat :=
  match xs with [] => None | y :: xs => if N.eqb x y then Some 0 else option_map S (index x xs) end.

(** Binds the atoms [xs], of which the first is the innermost. *)
Definition close (xs : list atom) : nat -> term -> term :=
  replace (fun _ => Bound) (fun k x => match index x xs with Some i => Bound (k + i) | None => Var x end).

Fixpoint as_term (xs : list atom) (items : list item) : term :=
  match items with
  | [] => unit
  | Evaluate e _ :: rest => Form Sequence [close xs 0 e; as_term xs rest]
  | Define x e _ :: rest => LetIn (close xs 0 e) (as_term (x :: xs) rest)
  | Destructure p defined e _ :: rest =>
      Match (close xs 0 e) [(p, None, as_term (rev (map fst defined) ++ xs) rest)]
  end.
End Semantics.
