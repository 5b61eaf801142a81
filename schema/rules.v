(** * The rules of DM and DM'

    The calculus [pure] of tycert, locally nameless, with cofinite quantification. These
    definitions are all that a reader has to believe. They follow
    - Dubois, "Proving ML Type Soundness Within Coq": DM' is Fig. 1 and DM is Fig. 3;
    - Garrigue, "A Certified Implementation of ML with Structural Polymorphism and Recursive
      Types": the cofinite rules are Fig. 2, kinds Fig. 6, variants and records Fig. 7, and
      Kind GC Fig. 8. *)

From Coq Require Import BinNat String List Permutation.
Import ListNotations.

(** ** Names *)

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

(** ** Types, kinds and schemes *)

Inductive base := Unit | Bool | Int | Int32 | Int64 | Nativeint | Float | Char | Str | Bytes | Exn.

Inductive type :=
| TBound (i : nat)
| TVar (α : atom)
| TBase (b : base)
| TArrow (τ τ' : type)
| TTuple (τs : list type)
| TData (d : nat) (τs : list type).
Infix "-->" := TArrow (at level 55, right associativity).

(** [Any] is the kind •. [Kind] is (C, R): variant or record, the labels that are required,
    those that are allowed ([None] for all), and the types of the labels. *)
Inductive sort := Ksum | Kprod.
Inductive kind :=
| Any
| Kind (s : sort) (low : list label) (high : option (list label)) (R : list (label * type)).

(** In the kinds and the body of a scheme, [TBound i] is its [i]-th variable. *)
Record scheme := Scheme { kinds : list kind; body : type }.
Infix "▷" := Scheme (at level 58).

Definition kenv := list (atom * kind).
Definition env := list (atom * scheme).

(** Opening puts [τs] for the first bound variables. Any others move up to take their place. *)
Fixpoint open_type (τs : list type) (τ : type) : type :=
  match τ with
  | TBound i => nth i τs (TBound (i - length τs))
  | TVar _ | TBase _ => τ
  | τ1 --> τ2 => open_type τs τ1 --> open_type τs τ2
  | TTuple parts => TTuple (map (open_type τs) parts)
  | TData d parts => TData d (map (open_type τs) parts)
  end.

Definition open_kind (τs : list type) (κ : kind) : kind :=
  match κ with
  | Any => Any
  | Kind s low high R => Kind s low high (map (fun '(l, τ) => (l, open_type τs τ)) R)
  end.

(** τ^ᾱ, κ̄^ᾱ, and ᾱ :: κ̄^ᾱ. *)
Definition type_at (αs : list atom) := open_type (map TVar αs).
Definition kinds_at (αs : list atom) := map (open_kind (map TVar αs)).
Definition kinding (αs : list atom) (κs : list kind) : kenv := combine αs (kinds_at αs κs).

Fixpoint indices (τ : type) : list nat :=
  match τ with
  | TBound i => [i]
  | TVar _ | TBase _ => []
  | τ1 --> τ2 => indices τ1 ++ indices τ2
  | TTuple parts | TData _ parts => flat_map indices parts
  end.

(** Every bound variable of [τs] is below [n]. *)
Definition proper (n : nat) (τs : list type) : Prop :=
  forallb (fun i => Nat.ltb i n) (flat_map indices τs) = true.

(** ** The constraint domain *)

Definition within (high high' : option (list label)) : Prop :=
  match high, high' with
  | _, None => True
  | Some ls, Some ls' => incl ls ls'
  | None, Some _ => False
  end.

(** A required label is allowed, and has one type. *)
Definition valid (n : nat) (κ : kind) : Prop :=
  match κ with
  | Any => True
  | Kind _ low high R =>
      proper n (map snd R) /\ within (Some low) high /\
      forall l τ τ', In l low -> In (l, τ) R -> In (l, τ') R -> τ = τ'
  end.
Definition valid_row (κs : list kind) : Prop := Forall (valid (length κs)) κs.

(** κ ⊨ κ' *)
Definition entails (κ κ' : kind) : Prop :=
  match κ, κ' with
  | _, Any => True
  | Kind s low high R, Kind s' low' high' R' =>
      s = s' /\ incl low' low /\ within high high' /\ incl R' R
  | Any, Kind _ _ _ _ => False
  end.

(** K ⊢ τ :: κ *)
Inductive has_kind (K : kenv) : type -> kind -> Prop :=
| kind_any τ : has_kind K τ Any
| kind_var α κ κ' : lookup α K = Some κ -> entails κ κ' -> has_kind K (TVar α) κ'.

(** K ⊢ τ̄ :: κ̄^τ̄ *)
Definition well_kinded (K : kenv) (τs : list type) (κs : list kind) : Prop :=
  proper 0 τs /\ Forall2 (has_kind K) τs (map (open_kind τs) κs).

(** [τ] is a generic instance of [σ]. *)
Definition instance (K : kenv) (σ : scheme) (τ : type) : Prop :=
  exists τs, well_kinded K τs (kinds σ) /\ τ = open_type τs (body σ).

(** ** Terms *)

(** A construct that binds nothing. [Construct d i] is the [i]-th constructor of the data type
    [d], and a declared record is a data type with one constructor. [Structure] and [Get]
    make and read a record that has no declaration. *)
Inductive form :=
| Tuple | If | When | And | Or | Sequence
| Construct (d i : nat) | Field (d i : nat) | Update (d : nat) (fields : list nat)
| Tag (l : label) | Structure (ls : list label) | Get (l : label).

(** The variables of a pattern are numbered from 0, left to right. *)
Inductive pattern :=
| PAny
| PVar (i : nat)
| PConst (b : base) (spelling : string)
| PForm (f : form) (ps : list pattern)
| PAlias (p : pattern) (i : nat)
| POr (p q : pattern).

(** [Rec [e]] is [rec f. e]; with several bindings it is the tuple of their values. A case is a
    pattern, perhaps a guard, and a body. *)
Inductive term :=
| Bound (i : nat)
| Var (x : atom)
| Const (b : base) (spelling : string)
| Abs (e : term)
| App (e1 e2 : term)
| LetIn (e1 e2 : term)
| Rec (es : list term)
| Form (f : form) (es : list term)
| Match (e : term) (cs : list (pattern * option term * term))
| Cases (cs : list (pattern * option term * term)).

Fixpoint variables (p : pattern) : list nat :=
  match p with
  | PAny | PConst _ _ => []
  | PVar i => [i]
  | PForm _ ps => flat_map variables ps
  | PAlias p i => variables p ++ [i]
  | POr p _ => variables p
  end.

Fixpoint open_under (k : nat) (xs : list atom) (e : term) : term :=
  let open_case '(p, guard, e) :=
    let open := open_under (length (variables p) + k) xs in (p, option_map open guard, open e) in
  match e with
  | Bound i => if Nat.ltb i k then e else nth (i - k) (map Var xs) e
  | Var _ | Const _ _ => e
  | Abs e => Abs (open_under (S k) xs e)
  | App e1 e2 => App (open_under k xs e1) (open_under k xs e2)
  | LetIn e1 e2 => LetIn (open_under k xs e1) (open_under (S k) xs e2)
  | Rec es => Rec (map (open_under (length es + k) xs) es)
  | Form f es => Form f (map (open_under k xs) es)
  | Match e cs => Match (open_under k xs e) (map open_case cs)
  | Cases cs => Cases (map open_case cs)
  end.

(** e^x̄. Of the variables that are bound together, the last is the innermost. *)
Definition term_at (xs : list atom) := open_under 0 (rev xs).

(** ** Data types

    A constructor is the kinds of the variants and records that it mentions, and the types of
    its operands. In both, the bound variables are the parameters and then one for each kind.
    The result type does not show those last, so their kinds must leave nothing to refine. *)

Record declaration := Data { parameters : nat; constructors : list (list kind * list type) }.

Definition exact_kind (κ : kind) : Prop :=
  match κ with
  | Kind _ low (Some high) R => incl high low /\ incl low (map fst R)
  | _ => False
  end.

Definition declared (D : declaration) : Prop :=
  Forall (fun '(κs, τs) => let n := parameters D + length κs in
            proper n τs /\ Forall (valid n) κs /\ Forall exact_kind κs)
         (constructors D).

Inductive Forall3 {A B C} (P : A -> B -> C -> Prop) : list A -> list B -> list C -> Prop :=
| Forall3_nil : Forall3 P [] [] []
| Forall3_cons a b c la lb lc :
    P a b c -> Forall3 P la lb lc -> Forall3 P (a :: la) (b :: lb) (c :: lc).

Section Typing.
Variable Δ : list declaration.

(** ** Primitive forms *)

(** The [i]-th constructor of [d] makes a [τ] from operands of types [τs]. *)
Inductive builds (K : kenv) (d i : nat) (τs : list type) (τ : type) : Prop :=
| builds_at υs n cs κs operands :
    nth_error Δ d = Some (Data n cs) -> nth_error cs i = Some (κs, operands) ->
    well_kinded K υs (repeat Any n ++ κs) ->
    τs = map (open_type υs) operands -> τ = TData d (firstn n υs) ->
    builds K d i τs τ.

Definition select (positions : list nat) (τs : list type) := map (nth_error τs) positions.
Definition others (positions : list nat) (τs : list type) :=
  map snd (filter (fun '(i, _) => negb (existsb (Nat.eqb i) positions))
                  (combine (seq 0 (length τs)) τs)).

(** The variables of [τs], and those in the kinds of the variables [js]. *)
Definition reached (κs : list kind) (τs : list type) (js : list nat) : list nat :=
  let entries j := match nth j κs Any with Any => [] | Kind _ _ _ R => map snd R end in
  flat_map indices (τs ++ flat_map entries js).

(** A record and its update agree on all the parameters that the other fields reach. *)
Inductive keeps (d : nat) (fields : list nat) (old new : list type) : Prop :=
| keeps_at js n κs operands :
    nth_error Δ d = Some (Data n [(κs, operands)]) -> length old = n ->
    incl (reached (repeat Any n ++ κs) (others fields operands) js) js ->
    select js old = select js new ->
    keeps d fields old new.

(** The types of a form's operands, and of its result. *)
Inductive primitive (K : kenv) : form -> list type -> type -> Prop :=
| prim_tuple τs : primitive K Tuple τs (TTuple τs)
| prim_if τ : primitive K If [TBase Bool; τ; τ] τ
| prim_when : primitive K When [TBase Bool; TBase Unit] (TBase Unit)
| prim_and : primitive K And [TBase Bool; TBase Bool] (TBase Bool)
| prim_or : primitive K Or [TBase Bool; TBase Bool] (TBase Bool)
| prim_sequence τ τ' : primitive K Sequence [τ; τ'] τ'
| prim_construct d i τs τ : builds K d i τs τ -> primitive K (Construct d i) τs τ
| prim_field τs d i ρ τ n c :
    nth_error Δ d = Some (Data n [c]) -> builds K d 0 τs ρ -> nth_error τs i = Some τ ->
    primitive K (Field d i) [ρ] τ
| prim_update τs d fields old given new :
    keeps d fields old new -> builds K d 0 τs (TData d new) -> select fields τs = map Some given ->
    primitive K (Update d fields) (TData d old :: given) (TData d new)
| prim_tag l τ α : has_kind K α (Kind Ksum [l] None [(l, τ)]) -> primitive K (Tag l) [τ] α
| prim_structure ls τs α :
    NoDup ls -> length ls = length τs ->
    has_kind K α (Kind Kprod [] (Some ls) (combine ls τs)) -> primitive K (Structure ls) τs α
| prim_get l τ α : has_kind K α (Kind Kprod [l] None [(l, τ)]) -> primitive K (Get l) [α] τ.

(** ** Patterns *)

(** The types of a form's operands in a pattern. A tag that is matched is not required. *)
Inductive splits (K : kenv) : form -> list type -> type -> Prop :=
| split_tuple τs : splits K Tuple τs (TTuple τs)
| split_construct d i τs τ : builds K d i τs τ -> splits K (Construct d i) τs τ
| split_tag l τ α : has_kind K α (Kind Ksum [] None [(l, τ)]) -> splits K (Tag l) [τ] α.

(** A [τ] that [p] matches is a [τ'] too: [None as n] is any option. *)
Inductive rebuilds (K : kenv) : pattern -> type -> type -> Prop :=
| rebuild_same p τ : rebuilds K p τ τ
| rebuild_form τs τs' f ps τ τ' :
    splits K f τs τ -> primitive K f τs' τ' -> Forall3 (rebuilds K) ps τs τs' ->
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
| match_const b c : matches K B σs (PConst b c) (TBase b)
| match_form τs f ps τ :
    splits K f τs τ -> Forall2 (matches K B σs) ps τs -> matches K B σs (PForm f ps) τ
| match_alias τ' p i τ :
    matches K B σs (PVar i) τ' -> matches K B σs p τ -> rebuilds K p τ τ' ->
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

(** Patterns that are all tags accept no other tag. *)
Definition handles (K : kenv) (ps : list pattern) (τ : type) : Prop :=
  match fold_right union (Some []) (map tags ps) with
  | Some ls => has_kind K τ (Kind Ksum [] (Some ls) [])
  | None => True
  end.

(** The patterns [ps] match one instance of [σ], and give their variables the schemes [σss].
    Those may generalise the variables [βs], which only that instance mentions. *)
Inductive patterns (K : kenv) (σ : scheme) (ps : list pattern) (σss : list (list scheme)) : Prop :=
| patterns_at L κs :
    valid_row κs -> map variables ps = map (fun σs => seq 0 (length σs)) σss ->
    (forall βs, fresh L (length κs) βs ->
       let B := kinding βs κs in
       exists τ, instance (B ++ K) σ τ /\ handles (B ++ K) ps τ /\
                 Forall2 (fun p σs => matches (B ++ K) B σs p τ) ps σss) ->
    patterns K σ ps σss.

(** With its variables at [σs], a case has a Boolean guard and a body of type [τ]. *)
Inductive branch (typed : env -> term -> type -> Prop) (Γ : env) (τ : type) :
  pattern * option term * term -> list scheme -> Prop :=
| branch_plain L p e σs :
    (forall xs, fresh L (length σs) xs -> typed (combine xs σs ++ Γ) (term_at xs e) τ) ->
    branch typed Γ τ (p, None, e) σs
| branch_guarded L p guard e σs :
    (forall xs, fresh L (length σs) xs ->
       typed (combine xs σs ++ Γ) (term_at xs guard) (TBase Bool) /\
       typed (combine xs σs ++ Γ) (term_at xs e) τ) ->
    branch typed Γ τ (p, Some guard, e) σs.

Definition heads (cs : list (pattern * option term * term)) := map (fun '(p, _, _) => p) cs.
Definition bundle (τs : list type) := match τs with [τ] => τ | _ => TTuple τs end.

(** ** DM', the syntax-directed system: K; Γ ⊢ e : τ, and K; Γ ⊢ e : σ *)

Inductive dm' (K : kenv) (Γ : env) : term -> type -> Prop :=
| dm'_var x σ τ :
    lookup x Γ = Some σ -> instance K σ τ ->
    dm' K Γ (Var x) τ
| dm'_const b c :
    dm' K Γ (Const b c) (TBase b)
| dm'_abs L e τ τ' :
    proper 0 [τ] ->
    (forall x, ~ In x L -> dm' K ((x, [] ▷ τ) :: Γ) (term_at [x] e) τ') ->
    dm' K Γ (Abs e) (τ --> τ')
| dm'_app τ e1 e2 τ' :
    dm' K Γ e1 (τ --> τ') -> dm' K Γ e2 τ ->
    dm' K Γ (App e1 e2) τ'
| dm'_let L σ e1 e2 τ :
    dm'_scheme K Γ e1 σ ->
    (forall x, ~ In x L -> dm' K ((x, σ) :: Γ) (term_at [x] e2) τ) ->
    dm' K Γ (LetIn e1 e2) τ
| dm'_rec L τs es :
    proper 0 τs ->
    (forall fs, fresh L (length τs) fs ->
       Forall2 (dm' K (combine fs (map (Scheme []) τs) ++ Γ)) (map (term_at fs) es) τs) ->
    dm' K Γ (Rec es) (bundle τs)
| dm'_form τs f es τ :
    primitive K f τs τ -> Forall2 (dm' K Γ) es τs ->
    dm' K Γ (Form f es) τ
| dm'_match σ σss e cs τ :
    dm'_scheme K Γ e σ -> patterns K σ (heads cs) σss -> Forall2 (branch (dm' K) Γ τ) cs σss ->
    dm' K Γ (Match e cs) τ
| dm'_cases σss cs τ τ' :
    proper 0 [τ] -> patterns K ([] ▷ τ) (heads cs) σss -> Forall2 (branch (dm' K) Γ τ') cs σss ->
    dm' K Γ (Cases cs) (τ --> τ')
| dm'_kind_gc L κs e τ :
    valid_row κs ->
    (forall αs, fresh L (length κs) αs -> dm' (kinding αs κs ++ K) Γ e τ) ->
    dm' K Γ e τ

with dm'_scheme (K : kenv) (Γ : env) : term -> scheme -> Prop :=
| dm'_generalize L κs e τ :
    valid_row κs ->
    (forall αs, fresh L (length κs) αs -> dm' (kinding αs κs ++ K) Γ e (type_at αs τ)) ->
    dm'_scheme K Γ e (κs ▷ τ).

(** ** DM, the declarative system: K; Γ ⊢ e : σ *)

(** σ ≻ σ' *)
Inductive more_general (K : kenv) (σ : scheme) : scheme -> Prop :=
| more_general_at L κs τ :
    valid_row κs ->
    (forall αs, fresh L (length κs) αs -> instance (kinding αs κs ++ K) σ (type_at αs τ)) ->
    more_general K σ (κs ▷ τ).

Inductive dm (K : kenv) (Γ : env) : term -> scheme -> Prop :=
| dm_taut x σ :
    lookup x Γ = Some σ ->
    dm K Γ (Var x) σ
| dm_inst σ e σ' :
    more_general K σ σ' -> dm K Γ e σ ->
    dm K Γ e σ'
| dm_gen L κs κs' e τ :
    valid_row κs ->
    (forall αs, fresh L (length κs) αs ->
       dm (kinding αs κs ++ K) Γ e (kinds_at αs κs' ▷ type_at αs τ)) ->
    dm K Γ e ((κs ++ κs') ▷ τ)
| dm_const b c :
    dm K Γ (Const b c) ([] ▷ TBase b)
| dm_abs L e τ τ' :
    proper 0 [τ] ->
    (forall x, ~ In x L -> dm K ((x, [] ▷ τ) :: Γ) (term_at [x] e) ([] ▷ τ')) ->
    dm K Γ (Abs e) ([] ▷ τ --> τ')
| dm_app τ e1 e2 τ' :
    dm K Γ e1 ([] ▷ τ --> τ') -> dm K Γ e2 ([] ▷ τ) ->
    dm K Γ (App e1 e2) ([] ▷ τ')
| dm_let L σ e1 e2 σ' :
    dm K Γ e1 σ ->
    (forall x, ~ In x L -> dm K ((x, σ) :: Γ) (term_at [x] e2) σ') ->
    dm K Γ (LetIn e1 e2) σ'
| dm_rec L τs es :
    proper 0 τs ->
    (forall fs, fresh L (length τs) fs ->
       let σs := map (Scheme []) τs in
       Forall2 (dm K (combine fs σs ++ Γ)) (map (term_at fs) es) σs) ->
    dm K Γ (Rec es) ([] ▷ bundle τs)
| dm_form τs f es τ :
    primitive K f τs τ -> Forall2 (dm K Γ) es (map (Scheme []) τs) ->
    dm K Γ (Form f es) ([] ▷ τ)
| dm_match σ σss e cs τ :
    dm K Γ e σ -> patterns K σ (heads cs) σss ->
    Forall2 (branch (fun Γ e τ => dm K Γ e ([] ▷ τ)) Γ τ) cs σss ->
    dm K Γ (Match e cs) ([] ▷ τ)
| dm_cases σss cs τ τ' :
    proper 0 [τ] -> patterns K ([] ▷ τ) (heads cs) σss ->
    Forall2 (branch (fun Γ e τ => dm K Γ e ([] ▷ τ)) Γ τ') cs σss ->
    dm K Γ (Cases cs) ([] ▷ τ --> τ')
| dm_kind_gc L κs e σ :
    valid_row κs ->
    (forall αs, fresh L (length κs) αs -> dm (kinding αs κs ++ K) Γ e σ) ->
    dm K Γ e σ.

End Typing.

(** ** Programs *)

(** An item claims a scheme for its term, and may define variables for the later items. *)
Inductive item :=
| Evaluate (e : term) (σ : scheme)
| Define (x : atom) (e : term) (σ : scheme)
| Destructure (p : pattern) (defined : env) (e : term) (σ : scheme).

(** [dm] or [dm'_scheme]. *)
Definition system := list declaration -> kenv -> env -> term -> scheme -> Prop.

Fixpoint claims (typed : system) Δ K (Γ : env) (items : list item) : Prop :=
  match items with
  | [] => True
  | Evaluate e σ :: rest => typed Δ K Γ e σ /\ claims typed Δ K Γ rest
  | Define x e σ :: rest => typed Δ K Γ e σ /\ claims typed Δ K ((x, σ) :: Γ) rest
  | Destructure p defined e σ :: rest =>
      typed Δ K Γ e σ /\ patterns Δ K σ [p] [map snd defined] /\
      claims typed Δ K (defined ++ Γ) rest
  end.

(** What is declared and assumed is well formed, and under it every claim holds. *)
Definition well_typed (typed : system) Δ (K : kenv) (Γ : env) (items : list item) : Prop :=
  Forall declared Δ /\ Forall (valid 0) (map snd K) /\
  Forall (fun σ => valid_row (kinds σ) /\ proper (length (kinds σ)) [body σ]) (map snd Γ) /\
  claims typed Δ K Γ items.
