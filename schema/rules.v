(** * The rules of DM and DM'

    The calculi [pure] and [ocaml] of tycert, without objects and coercions. They are locally
    nameless, with cofinite quantification. These definitions are all that a reader has to
    believe. They follow
    - Dubois, "Proving ML Type Soundness Within Coq": DM' is Fig. 1 and DM is Fig. 3;
    - Garrigue, "A Certified Implementation of ML with Structural Polymorphism and Recursive
      Types": the cofinite rules are Fig. 2, kinds Fig. 6, variants and records Fig. 7, and
      Kind GC Fig. 8. *)

From Coq Require Import BinInt BinNat String Bool List Permutation.
Import ListNotations.

(** ** Names and lists *)

Definition atom := N.
Definition label := nat.

Fixpoint lookup {A} (x : atom) (E : list (atom * A)) : option A :=
  match E with
  | [] => None
  | (y, a) :: E => if N.eqb x y then Some a else lookup x E
  end.

(** [xs] is a row of [n] distinct atoms outside [L]. *)
Definition fresh (L : list atom) (n : nat) (xs : list atom) : Prop :=
  length xs = n /\ NoDup xs /\ forall x, In x xs -> ~ In x L.

Definition among (ns : list nat) (n : nat) : bool := existsb (Nat.eqb n) ns.
Definition all := forallb (fun b => b).

(** Maps each element with its position, counted from [i]. *)
Definition mapi {A B} (f : nat -> A -> B) :=
  fix from i l := match l with [] => [] | a :: l => f i a :: from (S i) l end.

Inductive Forall3 {A B C} (P : A -> B -> C -> Prop) : list A -> list B -> list C -> Prop :=
| Forall3_nil : Forall3 P [] [] []
| Forall3_cons a b c la lb lc :
    P a b c -> Forall3 P la lb lc -> Forall3 P (a :: la) (b :: lb) (c :: lc).

(** ** Types, kinds and schemes *)

Inductive base := Unit | Bool | Int | Int32 | Int64 | Nativeint | Float | Char | Str | Bytes | Exn.
Inductive tycon := CBase (b : base) | CArrow | CTuple | CArray | CLazy | CData (d : nat).
Inductive type := TBound (i : nat) | TVar (α : atom) | TCon (c : tycon) (τs : list type).

Notation TBase b := (TCon (CBase b) []).
Notation "τ --> τ'" := (TCon CArrow [τ; τ']) (at level 55, right associativity).
Notation TTuple τs := (TCon CTuple τs).
Notation TArray τ := (TCon CArray [τ]).
Notation TLazy τ := (TCon CLazy [τ]).
Notation TData d τs := (TCon (CData d) τs).

(** [Any] is the kind •. [Kind] is (C, R): variant or record, the labels that are required,
    those that are allowed ([None] for all), and the types of the labels. *)
Inductive sort := Ksum | Kprod.
Inductive kind :=
| Any
| Kind (s : sort) (low : list label) (high : option (list label)) (R : list (label * type)).

Definition entries (κ : kind) : list type :=
  match κ with Any => [] | Kind _ _ _ R => map snd R end.

Definition map_kind (f : type -> type) (κ : kind) : kind :=
  match κ with
  | Any => Any
  | Kind s low high R => Kind s low high (map (fun '(l, τ) => (l, f τ)) R)
  end.

(** In the kinds and the body of a scheme, [TBound i] is its [i]-th variable. *)
Record scheme := Scheme { kinds : list kind; body : type }.
Infix "▷" := Scheme (at level 58).

Definition kenv := list (atom * kind).
Definition env := list (atom * scheme).

(** Γ, x̄ : σ̄ *)
Definition bind (xs : list atom) (σs : list scheme) (Γ : env) : env := rev (combine xs σs) ++ Γ.

(** Opening puts [τs] for the first bound variables. Any others move up to take their place. *)
Fixpoint open_type (τs : list type) (τ : type) : type :=
  match τ with
  | TBound i => nth i τs (TBound (i - length τs))
  | TVar _ => τ
  | TCon c parts => TCon c (map (open_type τs) parts)
  end.
Definition open_kinds (τs : list type) := map (map_kind (open_type τs)).

(** τ^ᾱ, κ̄^ᾱ, and ᾱ :: κ̄^ᾱ. *)
Definition type_at (αs : list atom) := open_type (map TVar αs).
Definition kinds_at (αs : list atom) := open_kinds (map TVar αs).
Definition kinding (αs : list atom) (κs : list kind) : kenv := combine αs (kinds_at αs κs).

Fixpoint indices (τ : type) : list nat :=
  match τ with TBound i => [i] | TVar _ => [] | TCon _ parts => flat_map indices parts end.

Fixpoint atoms (τ : type) : list atom :=
  match τ with TBound _ => [] | TVar α => [α] | TCon _ parts => flat_map atoms parts end.

(** Every bound variable of [τs] is below [n]. *)
Definition proper (n : nat) (τs : list type) : Prop :=
  forallb (fun i => Nat.ltb i n) (flat_map indices τs) = true.

(** ** Terms *)

Inductive literal :=
| LUnit | LBool (b : bool) | LInt (n : Z) | LInt32 (n : Z) | LInt64 (n : Z) | LNativeint (n : Z)
| LFloat (spelling : string) | LChar (code : N) | LString (s : string).

Definition base_of (c : literal) : base :=
  match c with
  | LUnit => Unit | LBool _ => Bool | LInt _ => Int | LInt32 _ => Int32 | LInt64 _ => Int64
  | LNativeint _ => Nativeint | LFloat _ => Float | LChar _ => Char | LString _ => Str
  end.

Inductive failure := MatchFailure | AssertFailure | TooEarly.

(** A construct that binds nothing. [Construct c i] is the [i]-th constructor of a data type or of
    [exn], and a declared record is a data type with one constructor. [Structure] and [Get] make
    and read a record that has no declaration.

    No rule types the last two lines, or the term [Fill]. Only a run makes them. *)
Inductive form :=
| Tuple | Array | Lazy | Construct (c : tycon) (i : nat)
| Field (d i : nat) | Assign (d i : nat) | Update (d : nat) (fields : list nat)
| Tag (l : label) | ConstantTag (l : label) | Structure (ls : list label) | Get (l : label)
| If | When | And | Or | Sequence | While | For (upwards : bool)
| Raise | Assert | AssertFalse | LetException (i : nat)
| Block (f : form) | Failed (why : failure) | Cell (ℓ : nat) | New | Copy | Load | Store
| Promise (ℓ : nat) | Force (ℓ : nat).

Notation Constructor d := (Construct (CData d)).
Notation Exception := (Construct (CBase Exn)).

(** The variables of a pattern are numbered from 0, left to right. [PForm Raise [p]] is
    [exception p]. *)
Inductive pattern :=
| PAny
| PVar (i : nat)
| PConst (c : literal)
| PRange (low high : N)
| PForm (f : form) (ps : list pattern)
| PAlias (p : pattern) (i : nat)
| POr (p q : pattern).

(** [Rec _ [e]] is [rec f. e]; with several bindings it is the tuple of their values. A case is a
    pattern, perhaps a guard, and a body. *)
Inductive term :=
| Bound (i : nat)
| Var (x : atom)
| Const (c : literal)
| Abs (e : term)
| App (e1 e2 : term)
| LetIn (e1 e2 : term)
| Rec (polymorphic : list bool) (es : list term)
| Form (f : form) (es : list term)
| Match (e : term) (cs : list (pattern * option term * term))
| Cases (cs : list (pattern * option term * term))
| Try (e : term) (cs : list (pattern * option term * term))
| Fill (ℓ : nat) (e : term).

Definition case : Type := pattern * option term * term.
Definition heads (cs : list case) := map (fun '(p, _, _) => p) cs.

Fixpoint variables (p : pattern) : list nat :=
  match p with
  | PAny | PConst _ | PRange _ _ => []
  | PVar i => [i]
  | PForm _ ps => flat_map variables ps
  | PAlias p i => variables p ++ [i]
  | POr p _ => variables p
  end.

Fixpoint catches (p : pattern) : bool :=
  match p with PForm Raise _ => true | POr p q => catches p || catches q | _ => false end.

(** Replaces each variable of a term that stands under [k] binders. [bound] and [free] are told
    how many the variable stands under. *)
Definition replace (bound : nat -> nat -> term) (free : nat -> atom -> term) :=
  fix under (k : nat) (e : term) : term :=
    let in_case '(p, guard, e) :=
      let k := length (variables p) + k in (p, option_map (under k) guard, under k e) in
    match e with
    | Bound i => bound k i
    | Var x => free k x
    | Const _ => e
    | Abs e => Abs (under (S k) e)
    | App e1 e2 => App (under k e1) (under k e2)
    | LetIn e1 e2 => LetIn (under k e1) (under (S k) e2)
    | Rec polymorphic es => Rec polymorphic (map (under (length es + k)) es)
    | Form f es => Form f (map (under k) es)
    | Match e cs => Match (under k e) (map in_case cs)
    | Cases cs => Cases (map in_case cs)
    | Try e cs => Try (under k e) (map in_case cs)
    | Fill ℓ e => Fill ℓ (under k e)
    end.

(** Puts [vs] for the variables that one binder introduces. The last is the innermost. *)
Definition open_under (vs : list term) : nat -> term -> term :=
  replace (fun k i => if Nat.ltb i k then Bound i else nth (i - k) (rev vs) (Bound i))
          (fun _ x => Var x).

(** e^x̄ *)
Definition term_at (xs : list atom) := open_under (map Var xs) 0.

(** ** Declarations

    A constructor is the kinds of the variants and records that it mentions, and its operands:
    whether each is mutable, and its type. The bound variables are the parameters, and then one
    for each kind. A data type has a position for each parameter, which says where its values may
    hold that parameter: nowhere, in strictly positive positions only, or anywhere. *)

Inductive position := Absent | Strict | Weak.
Record constructor := Holding { hidden : list kind; operands : list (bool * type) }.
Record declaration := Data { variance : list position; constructors : list constructor }.

(** All that follows is relative to a signature. [stateful] is false in the calculus [pure], and
    true in [ocaml]. *)
Class signature := Signature {
  stateful : bool;
  data_types : list declaration;
  exceptions : list constructor
}.

Section Typing.
Context {Δ : signature}.

Definition declaration_of (c : tycon) : declaration :=
  match c with
  | CData d => nth d data_types (Data [] [])
  | CBase Exn => Data [] exceptions
  | CArrow => Data [Weak; Strict] []
  | CArray => Data [Weak] []
  | _ => Data [] []
  end.

Definition parameters (c : tycon) : nat := length (variance (declaration_of c)).
Definition constructor_of (c : tycon) := nth_error (constructors (declaration_of c)).

(** The kinds of all the bound variables of a constructor. *)
Definition quantifiers (c : tycon) (C : constructor) := repeat Any (parameters c) ++ hidden C.

(** Whether the [i]-th operand of a form can be written to. *)
Definition mutable (f : form) (i : nat) : bool :=
  match f with
  | Array => true
  | Construct c k =>
      match constructor_of c k with Some C => nth i (map fst (operands C)) false | None => false end
  | _ => false
  end.

(** ** The constraint domain *)

Definition within (high high' : option (list label)) : Prop :=
  match high, high' with
  | _, None => True
  | Some ls, Some ls' => incl ls ls'
  | None, Some _ => False
  end.

(** A required label is allowed, and has one type. OCaml has no such records, and no empty
    variant. *)
Definition valid (n : nat) (κ : kind) : Prop :=
  match κ with
  | Any => True
  | Kind s low high R =>
      proper n (map snd R) /\ within (Some low) high /\
      (forall l τ τ', In l low -> In (l, τ) R -> In (l, τ') R -> τ = τ') /\
      (stateful = true -> s = Ksum /\ high <> Some [])
  end.
Definition valid_row (κs : list kind) : Prop := Forall (valid (length κs)) κs.

Definition well_formed (σ : scheme) : Prop :=
  valid_row (kinds σ) /\ proper (length (kinds σ)) [body σ].

(** OCaml's variants forget the types of the tags that they mask. *)
Definition remembers (high : option (list label)) (l : label) : bool :=
  match high with Some ls => negb stateful || among ls l | None => true end.

(** κ ⊨ κ' *)
Definition entails (κ κ' : kind) : Prop :=
  match κ, κ' with
  | _, Any => True
  | Kind s low high R, Kind s' low' high' R' =>
      s = s' /\ incl low' low /\ within high high' /\
      incl (filter (fun '(l, _) => remembers high l) R') R
  | Any, Kind _ _ _ _ => False
  end.

(** K ⊢ τ :: κ *)
Inductive has_kind (K : kenv) : type -> kind -> Prop :=
| kind_any τ : has_kind K τ Any
| kind_var α κ κ' : lookup α K = Some κ -> entails κ κ' -> has_kind K (TVar α) κ'.

(** K ⊢ τ̄ :: κ̄^τ̄ *)
Definition well_kinded (K : kenv) (τs : list type) (κs : list kind) : Prop :=
  proper 0 τs /\ Forall2 (has_kind K) τs (open_kinds τs κs).

(** [τ] is a generic instance of [σ]. *)
Definition instance (K : kenv) (σ : scheme) (τ : type) : Prop :=
  exists τs, well_kinded K τs (kinds σ) /\ τ = open_type τs (body σ).

(** ** Positions *)

Definition position_in (c : tycon) (i : nat) : position :=
  nth i (variance (declaration_of c)) Strict.

(** The position of what stands at [q] in something that stands at [p]. *)
Definition compose (p q : position) : position :=
  match p, q with Absent, _ | _, Absent => Absent | Strict, Strict => Strict | _, _ => Weak end.

Definition at_most (p q : position) : bool :=
  match p, q with Absent, _ | Strict, Strict | _, Weak => true | _, _ => false end.

(** If [τ] stands at [p], each bound variable occurs at most where [ps] says. *)
Fixpoint covers (ps : list position) (p : position) (τ : type) : bool :=
  match τ with
  | TBound i => at_most p (nth i ps Absent)
  | TVar _ => true
  | TCon c parts => all (mapi (fun i => covers ps (compose p (position_in c i))) 0 parts)
  end.

(** The same for several types. The types in a variable's kind stand where it does. *)
Definition placed (ps : list position) (κs : list kind) (τs : list (position * type)) : bool :=
  forallb (fun '(p, τ) => covers ps p τ) τs &&
  all (mapi (fun i κ => forallb (covers ps (nth i ps Absent)) (entries κ)) 0 κs).

(** ** Well-formed declarations

    A constructor's result does not show its hidden variables, so their kinds must leave nothing
    to refine. *)

Definition exact_kind (κ : kind) : Prop :=
  match κ with
  | Kind _ low (Some high) R => incl high low /\ incl low (map fst R)
  | _ => False
  end.

Definition held (C : constructor) : list (position * type) :=
  map (fun '(writable, τ) => (if writable : bool then Weak else Strict, τ)) (operands C).

Definition declared (c : tycon) (C : constructor) : Prop :=
  let n := length (quantifiers c C) in
  let τs := map snd (operands C) in
  proper n τs /\ Forall (valid n) (hidden C) /\ Forall exact_kind (hidden C) /\
  flat_map atoms (τs ++ flat_map entries (hidden C)) = [] /\
  stateful || all (map (fun '(writable, _) => negb writable) (operands C)) = true /\
  exists ps, placed (variance (declaration_of c) ++ ps) (quantifiers c C) (held C) = true.

Definition well_declared : Prop :=
  Forall (fun c => Forall (declared c) (constructors (declaration_of c)))
         (CBase Exn :: map CData (seq 0 (length data_types))).

(** ** The value restriction *)

(** Whether a form makes no state that its result can reach, given which operands make none. *)
Definition inert (f : form) (operands : list bool) : bool :=
  match f with
  | If | When | Sequence => all (tl operands)
  | Construct _ _ | Array => all operands && negb (existsb (mutable f) (seq 0 (length operands)))
  | Update d fields => all operands && negb (existsb (mutable (Constructor d 0)) fields)
  | Assign _ _ | And | Or | While | For _ | LetException _ | New | Store => false
  | _ => all operands
  end.

Fixpoint nonexpansive (e : term) : bool :=
  let in_case '(p, guard, e) :=
    negb (catches p) && match guard with Some g => nonexpansive g | None => true end &&
    nonexpansive e in
  match e with
  | Bound _ | Var _ | Const _ | Abs _ | Cases _ => true
  | LetIn e1 e2 => nonexpansive e1 && nonexpansive e2
  | Rec _ es => all (map nonexpansive es)
  | Form f es => inert f (map nonexpansive es)
  | Match e cs => nonexpansive e && all (map in_case cs)
  | App _ _ | Try _ _ | Fill _ _ => false
  end.

Definition generalisable (e : term) : bool := negb stateful || nonexpansive e.

(** Each binding of a group answers for its own component, unless an expansive one is
    polymorphic. *)
Definition separable (polymorphic : list bool) (es : list term) : bool :=
  Nat.ltb 1 (length es) && all (mapi (fun i e => nonexpansive e || negb (nth i polymorphic true)) 0 es).

(** The parts of the type [τ] of [e], each where it counts for the value restriction. *)
Definition computed (e : term) (τ : type) : list (position * type) :=
  match e, τ with
  | Rec polymorphic es, TTuple τs =>
      if separable polymorphic es
      then mapi (fun i τ => (if nth i (map nonexpansive es) false then Absent else Strict, τ)) 0 τs
      else [(Strict, τ)]
  | _, _ => [(Strict, τ)]
  end.

(** The relaxed value restriction: an expansive term is generalised only over variables that
    are in no weak position. *)
Definition restricted (e : term) (σ : scheme) : Prop :=
  generalisable e = true \/
  exists ps, forallb (fun p => at_most p Strict) ps = true /\
             placed ps (kinds σ) (computed e (body σ)) = true.

(** The condition on every judgement e : σ. *)
Definition allowed (e : term) (σ : scheme) : Prop := well_formed σ /\ restricted e σ.

(** ** Primitive forms *)

(** The [i]-th constructor of [c] makes a [τ] from operands of types [τs]. *)
Inductive builds (K : kenv) (c : tycon) (i : nat) (τs : list type) (τ : type) : Prop :=
| builds_at υs C :
    constructor_of c i = Some C -> well_kinded K υs (quantifiers c C) ->
    τs = map (open_type υs) (map snd (operands C)) -> τ = TCon c (firstn (parameters c) υs) ->
    builds K c i τs τ.

Definition record (d : nat) : Prop := length (constructors (declaration_of (CData d))) = 1.
Definition select (positions : list nat) (τs : list type) := map (nth_error τs) positions.

(** The variables of the operands other than [fields], and those in the kinds of the
    variables [js]. *)
Definition reached (κs : list kind) (τs : list type) (fields js : list nat) : list nat :=
  concat (mapi (fun i τ => if among fields i then [] else indices τ) 0 τs) ++
  flat_map (fun j => flat_map indices (entries (nth j κs Any))) js.

(** A record and its update agree on all the parameters that the other fields reach. *)
Inductive keeps (d : nat) (fields : list nat) (old new : list type) : Prop :=
| keeps_at js C :
    constructor_of (CData d) 0 = Some C -> length old = parameters (CData d) ->
    incl (reached (quantifiers (CData d) C) (map snd (operands C)) fields js) js ->
    select js old = select js new ->
    keeps d fields old new.

(** The types of a form's operands, and of its result. *)
Inductive primitive (K : kenv) : form -> list type -> type -> Prop :=
| prim_tuple τs : primitive K Tuple τs (TTuple τs)
| prim_array τs τ : stateful = true -> Forall (eq τ) τs -> primitive K Array τs (TArray τ)
| prim_lazy τ : primitive K Lazy [τ] (TLazy τ)
| prim_construct c i τs τ : builds K c i τs τ -> primitive K (Construct c i) τs τ
| prim_field τs d i ρ τ :
    builds K (CData d) 0 τs ρ -> record d -> nth_error τs i = Some τ ->
    primitive K (Field d i) [ρ] τ
| prim_assign τs d i ρ τ :
    builds K (CData d) 0 τs ρ -> record d -> nth_error τs i = Some τ ->
    mutable (Constructor d 0) i = true ->
    primitive K (Assign d i) [ρ; τ] (TBase Unit)
| prim_update τs d fields old given new :
    builds K (CData d) 0 τs (TData d new) -> record d -> select fields τs = map Some given ->
    keeps d fields old new ->
    primitive K (Update d fields) (TData d old :: given) (TData d new)
| prim_tag l τ α : has_kind K α (Kind Ksum [l] None [(l, τ)]) -> primitive K (Tag l) [τ] α
| prim_constant_tag l α :
    stateful = true -> has_kind K α (Kind Ksum [l] None [(l, TTuple [])]) ->
    primitive K (ConstantTag l) [] α
| prim_structure ls τs α :
    NoDup ls -> length ls = length τs ->
    has_kind K α (Kind Kprod [] (Some ls) (combine ls τs)) -> primitive K (Structure ls) τs α
| prim_get l τ α : has_kind K α (Kind Kprod [l] None [(l, τ)]) -> primitive K (Get l) [α] τ
| prim_if τ : primitive K If [TBase Bool; τ; τ] τ
| prim_when : primitive K When [TBase Bool; TBase Unit] (TBase Unit)
| prim_and : primitive K And [TBase Bool; TBase Bool] (TBase Bool)
| prim_or : primitive K Or [TBase Bool; TBase Bool] (TBase Bool)
| prim_sequence τ τ' : primitive K Sequence [τ; τ'] τ'
| prim_while τ : primitive K While [TBase Bool; τ] (TBase Unit)
| prim_for up τ : primitive K (For up) [TBase Int; TBase Int; TBase Int --> τ] (TBase Unit)
| prim_raise τ : primitive K Raise [TBase Exn] τ
| prim_assert : primitive K Assert [TBase Bool] (TBase Unit)
| prim_assert_false τ : primitive K AssertFalse [] τ
| prim_let_exception i τ : primitive K (LetException i) [τ] τ.

(** ** Patterns *)

(** The types of a form's operands in a pattern. A tag that is matched is not required. *)
Inductive splits (K : kenv) : form -> list type -> type -> Prop :=
| split_tuple τs : splits K Tuple τs (TTuple τs)
| split_array τs τ : stateful = true -> Forall (eq τ) τs -> splits K Array τs (TArray τ)
| split_lazy τ : splits K Lazy [τ] (TLazy τ)
| split_construct c i τs τ : builds K c i τs τ -> splits K (Construct c i) τs τ
| split_tag l τ α : has_kind K α (Kind Ksum [] None [(l, τ)]) -> splits K (Tag l) [τ] α
| split_constant_tag l α :
    stateful = true -> has_kind K α (Kind Ksum [] None [(l, TTuple [])]) ->
    splits K (ConstantTag l) [] α
| split_raise τ : splits K Raise [TBase Exn] τ.

(** What can be written to or forced keeps its type. *)
Definition rebuildable (f : form) (τs τs' : list type) : Prop :=
  match f with
  | Array | Lazy | Raise => False
  | _ => let fixed := filter (mutable f) (seq 0 (length τs)) in select fixed τs = select fixed τs'
  end.

(** A [τ] that [p] matches is a [τ'] too: [None as n] is any option. *)
Inductive rebuilds (K : kenv) : pattern -> type -> type -> Prop :=
| rebuild_same p τ : rebuilds K p τ τ
| rebuild_form τs τs' f ps τ τ' :
    rebuildable f τs τs' -> splits K f τs τ -> primitive K f τs' τ' ->
    Forall3 (rebuilds K) ps τs τs' ->
    rebuilds K (PForm f ps) τ τ'
| rebuild_alias p i τ τ' : rebuilds K p τ τ' -> rebuilds K (PAlias p i) τ τ'
| rebuild_or p q τ τ' : rebuilds K p τ τ' -> rebuilds K q τ τ' -> rebuilds K (POr p q) τ τ'.

(** [σ] is [τ] generalised over some of the variables of [B], which keep their kinds. *)
Definition generalises (B : kenv) (σ : scheme) (τ : type) : Prop :=
  exists αs, NoDup αs /\ τ = type_at αs (body σ) /\
    Forall2 (fun α κ => exists κ', In (α, κ') B /\ entails κ κ' /\ entails κ' κ)
            αs (kinds_at αs (kinds σ)).

(** [p] matches a [τ], and its variables have the schemes [σs]. *)
Inductive matches (K B : kenv) (σs : list scheme) : pattern -> type -> Prop :=
| match_any τ : matches K B σs PAny τ
| match_var i σ τ : nth_error σs i = Some σ -> generalises B σ τ -> matches K B σs (PVar i) τ
| match_const c : matches K B σs (PConst c) (TBase (base_of c))
| match_range low high : matches K B σs (PRange low high) (TBase Char)
| match_form τs f ps τ :
    existsb catches ps = false -> splits K f τs τ -> Forall2 (matches K B σs) ps τs ->
    matches K B σs (PForm f ps) τ
| match_alias τ' σ p i τ :
    catches p = false -> nth_error σs i = Some σ -> generalises B σ τ' ->
    matches K B σs p τ -> rebuilds K p τ τ' ->
    matches K B σs (PAlias p i) τ
| match_or p q τ :
    Permutation (variables p) (variables q) -> matches K B σs p τ -> matches K B σs q τ ->
    matches K B σs (POr p q) τ.

(** The tags of a pattern that matches nothing but tags. *)
Definition union (a b : option (list label)) :=
  match a, b with Some ls, Some ls' => Some (ls ++ ls') | _, _ => None end.
Fixpoint tags (p : pattern) : option (list label) :=
  match p with
  | PForm (Tag l) _ => Some [l]
  | PAlias p _ => tags p
  | POr p q => union (tags p) (tags q)
  | _ => None
  end.

(** In [pure], patterns that are all tags accept no other tag. *)
Definition handled (ps : list pattern) : kind :=
  match stateful, fold_right union (Some []) (map tags ps) with
  | false, Some ls => Kind Ksum [] (Some ls) []
  | _, _ => Any
  end.

(** With the variables [B], the patterns [ps] match one instance of [σ], and give their own
    variables the schemes [σss]. *)
Definition match_instance (B K : kenv) (σ : scheme) (ps : list pattern) σss : Prop :=
  exists τ, instance (B ++ K) σ τ /\ has_kind (B ++ K) τ (handled ps) /\
            Forall2 (fun p σs => matches (B ++ K) B σs p τ) ps σss.

(** Those schemes may generalise the variables [βs], which only that instance mentions. *)
Inductive patterns (K : kenv) (σ : scheme) (ps : list pattern) (σss : list (list scheme)) : Prop :=
| patterns_at L κs :
    valid_row κs -> map variables ps = map (fun σs => seq 0 (length σs)) σss ->
    (forall βs, fresh L (length κs) βs -> match_instance (kinding βs κs) K σ ps σss) ->
    patterns K σ ps σss.

(** ** The rules that the two systems share *)

Definition judgement (X : Type) := kenv -> env -> term -> X -> Prop.

(** Γ(x) = σ *)
Definition assumes (Γ : env) (x : atom) (σ : scheme) : Prop :=
  lookup x Γ = Some σ /\ well_formed σ.

(** With its variables at [σs], a case has a Boolean guard and a body of type [τ]. *)
Inductive branch (has : judgement type) K Γ (τ : type) : case -> list scheme -> Prop :=
| branch_at L p guard e σs :
    (forall g, guard = Some g ->
     forall xs, fresh L (length σs) xs -> has K (bind xs σs Γ) (term_at xs g) (TBase Bool)) ->
    (forall xs, fresh L (length σs) xs -> has K (bind xs σs Γ) (term_at xs e) τ) ->
    branch has K Γ τ (p, guard, e) σs.

Definition bundle (τs : list type) := match τs with [τ] => τ | _ => TTuple τs end.

(** A premise is K; Γ ⊢ e : τ ([has]), the same for the body of an abstraction ([under]), or
    K; Γ ⊢ e : σ ([claim]). *)
Inductive shared (has under : judgement type) (claim : judgement scheme) K Γ : term -> type -> Prop :=
| by_const c :
    shared has under claim K Γ (Const c) (TBase (base_of c))
| by_abs L e τ τ' :
    (forall xs, fresh L 1 xs -> under K (bind xs [[] ▷ τ] Γ) (term_at xs e) τ') ->
    shared has under claim K Γ (Abs e) (τ --> τ')
| by_app τ e1 e2 τ' :
    has K Γ e1 (τ --> τ') -> has K Γ e2 τ ->
    shared has under claim K Γ (App e1 e2) τ'
| by_let L σ e1 e2 τ :
    claim K Γ e1 σ ->
    (forall xs, fresh L 1 xs -> has K (bind xs [σ] Γ) (term_at xs e2) τ) ->
    shared has under claim K Γ (LetIn e1 e2) τ
| by_rec L σs τs polymorphic es :
    Forall2 (fun annotated σ => annotated = false -> kinds σ = []) polymorphic σs ->
    Forall2 (instance K) σs τs ->
    (forall fs, fresh L (length σs) fs ->
       Forall2 (fun e => claim K (bind fs σs Γ) (term_at fs e)) es σs) ->
    shared has under claim K Γ (Rec polymorphic es) (bundle τs)
| by_form τs f es τ :
    primitive K f τs τ -> Forall2 (has K Γ) es τs ->
    shared has under claim K Γ (Form f es) τ
| by_match σ σss e cs τ :
    claim K Γ e σ -> patterns K σ (heads cs) σss -> Forall2 (branch has K Γ τ) cs σss ->
    shared has under claim K Γ (Match e cs) τ
| by_cases σss cs τ τ' :
    patterns K ([] ▷ τ) (heads cs) σss -> Forall2 (branch has K Γ τ') cs σss ->
    shared has under claim K Γ (Cases cs) (τ --> τ')
| by_try σss e cs τ :
    has K Γ e τ -> patterns K ([] ▷ TBase Exn) (heads cs) σss ->
    Forall2 (branch has K Γ τ) cs σss ->
    shared has under claim K Γ (Try e cs) τ.

(** ** DM', the syntax-directed system: K; Γ ⊢ e : τ, and K; Γ ⊢ e : σ *)

Inductive generalize (has : judgement type) K Γ e : scheme -> Prop :=
| generalize_at L κs τ :
    allowed e (κs ▷ τ) ->
    (forall αs, fresh L (length κs) αs -> has (kinding αs κs ++ K) Γ e (type_at αs τ)) ->
    generalize has K Γ e (κs ▷ τ).

(** The three flags say where Kind GC may stand: just above an abstraction or a generalisation,
    at other steps, and at the present step. *)
Inductive directed (binder other : bool) : bool -> judgement type :=
| dm'_var here K Γ x σ τ :
    assumes Γ x σ -> instance K σ τ ->
    directed binder other here K Γ (Var x) τ
| dm'_shared here K Γ e τ :
    proper 0 [τ] ->
    shared (directed binder other other) (directed binder other binder)
           (generalize (directed binder other binder)) K Γ e τ ->
    directed binder other here K Γ e τ
| dm'_kind_gc K Γ L κs e τ :
    valid_row κs ->
    (forall αs, fresh L (length κs) αs -> directed binder other other (kinding αs κs ++ K) Γ e τ) ->
    directed binder other true K Γ e τ.

Definition dm' := directed true true true.
Definition canonical := directed true false true.
Definition without_kind_gc := directed false false false.

Definition dm'_scheme : judgement scheme := generalize dm'.

(** ** DM, the declarative system: K; Γ ⊢ e : σ *)

(** σ ≻ σ' *)
Inductive more_general (K : kenv) (σ : scheme) : scheme -> Prop :=
| more_general_at L κs τ :
    (forall αs, fresh L (length κs) αs -> instance (kinding αs κs ++ K) σ (type_at αs τ)) ->
    more_general K σ (κs ▷ τ).

Inductive dm : judgement scheme :=
| dm_taut K Γ x σ :
    assumes Γ x σ ->
    dm K Γ (Var x) σ
| dm_inst K Γ σ e σ' :
    allowed e σ' -> more_general K σ σ' -> dm K Γ e σ ->
    dm K Γ e σ'
| dm_gen K Γ L κs κs' e τ :
    allowed e ((κs ++ κs') ▷ τ) -> valid_row κs ->
    (forall αs, fresh L (length κs) αs ->
       dm (kinding αs κs ++ K) Γ e (kinds_at αs κs' ▷ type_at αs τ)) ->
    dm K Γ e ((κs ++ κs') ▷ τ)
| dm_let K Γ L σ e1 e2 σ' :
    allowed (LetIn e1 e2) σ' -> dm K Γ e1 σ ->
    (forall xs, fresh L 1 xs -> dm K (bind xs [σ] Γ) (term_at xs e2) σ') ->
    dm K Γ (LetIn e1 e2) σ'
| dm_shared K Γ e τ :
    proper 0 [τ] ->
    shared (fun K Γ e τ => dm K Γ e ([] ▷ τ)) (fun K Γ e τ => dm K Γ e ([] ▷ τ)) dm K Γ e τ ->
    dm K Γ e ([] ▷ τ)
| dm_kind_gc K Γ L κs e σ :
    valid_row κs ->
    (forall αs, fresh L (length κs) αs -> dm (kinding αs κs ++ K) Γ e σ) ->
    dm K Γ e σ.

(** ** Programs *)

(** An item claims a scheme for its term, and may define variables for the later items. *)
Inductive item :=
| Evaluate (e : term) (σ : scheme)
| Define (x : atom) (e : term) (σ : scheme)
| Destructure (p : pattern) (defined : env) (e : term) (σ : scheme).

(** [typed] is [dm] or [dm'_scheme]. *)
Fixpoint claims (typed : judgement scheme) K (Γ : env) (items : list item) : Prop :=
  match items with
  | [] => True
  | Evaluate e σ :: rest => typed K Γ e σ /\ claims typed K Γ rest
  | Define x e σ :: rest => typed K Γ e σ /\ claims typed K ((x, σ) :: Γ) rest
  | Destructure p defined e σ :: rest =>
      typed K Γ e σ /\ patterns K σ [p] [map snd defined] /\
      claims typed K (rev defined ++ Γ) rest
  end.

(** What is declared and assumed is well formed, and under it every claim holds. *)
Definition well_typed (typed : judgement scheme) (K : kenv) (Γ : env) (items : list item) : Prop :=
  well_declared /\ Forall (valid 0) (map snd K) /\ Forall well_formed (map snd Γ) /\
  claims typed K Γ items.

End Typing.
