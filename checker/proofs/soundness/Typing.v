(** * The typing of running programs

    Reduction does not preserve the rules' own judgements (Examples.v has a case). As in Pottier's
    "A Semi-Syntactic Soundness Proof for HM(X)", it preserves a larger system, in which types are
    ground and a polymorphic variable has a set of them. *)

From Tycert Require Export Blocks.

Definition types := G -> Prop.
Definition no_type : types := fun _ => False.
Definition only (a : G) : types := eq a.

(** The type of an entry of the store: a cell has one, and what is computed once has a set. *)
Inductive usage := Mutable (a : G) | Memo (A : types).
Definition typing := list usage.

Definition gbundle (gs : list G) := match gs with [g] => g | _ => GTuple gs end.
Definition members := Forall2 (fun (A : types) g => A g).

Section Typing.
Context {Δ : signature}.

(** The ground types of a form's operands, and of its result. *)
Inductive signs (Σ : typing) : form -> list G -> G -> Prop :=
| sign_data f gs g : makes_block f = true -> holds f gs g -> signs Σ f gs g
| sign_block f gs g : holds f gs g -> signs Σ (Block f) (boxed f gs) g
| sign_field d i gs r g :
    holds (Constructor d 0) gs r -> record d -> nth_error gs i = Some g -> signs Σ (Field d i) [r] g
| sign_assign d i gs r g :
    holds (Constructor d 0) gs r -> record d -> nth_error gs i = Some g ->
    mutable (Constructor d 0) i = true -> signs Σ (Assign d i) [r; g] (GBase Unit)
| sign_update d fields old new r r' given :
    holds (Constructor d 0) old r -> holds (Constructor d 0) new r' -> record d ->
    length old = length new -> Forall2 (fun i g => nth_error new i = Some g) fields given ->
    (forall i a b, ~ In i fields -> nth_error old i = Some a -> nth_error new i = Some b -> a ≈ b) ->
    signs Σ (Update d fields) (r :: given) r'
| sign_get l r ls T : head r = Row Kprod ls T -> In l ls -> signs Σ (Get l) [r] (T l)
| sign_if a : signs Σ If [GBase Bool; a; a] a
| sign_when : signs Σ When [GBase Bool; GBase Unit] (GBase Unit)
| sign_and : signs Σ And [GBase Bool; GBase Bool] (GBase Bool)
| sign_or : signs Σ Or [GBase Bool; GBase Bool] (GBase Bool)
| sign_sequence a b : signs Σ Sequence [a; b] b
| sign_while a : signs Σ While [GBase Bool; a] (GBase Unit)
| sign_for up a : signs Σ (For up) [GBase Int; GBase Int; GArrow (GBase Int) a] (GBase Unit)
| sign_raise a : signs Σ Raise [GBase Exn] a
| sign_assert : signs Σ Assert [GBase Bool] (GBase Unit)
| sign_assert_false a : signs Σ AssertFalse [] a
| sign_let_exception i a : signs Σ (LetException i) [a] a
| sign_cell ℓ a : nth_error Σ ℓ = Some (Mutable a) -> signs Σ (Cell ℓ) [] (GCell a)
| sign_promise ℓ (A : types) a : nth_error Σ ℓ = Some (Memo A) -> A a -> signs Σ (Promise ℓ) [] (GLazy a)
| sign_new a : stateful = true -> signs Σ New [a] (GCell a)
| sign_copy a : signs Σ Copy [GCell a] (GCell a)
| sign_load a : signs Σ Load [GCell a] a
| sign_store a : signs Σ Store [GCell a; a] (GBase Unit)
| sign_lazy a : signs Σ Lazy [a] (GLazy a)
| sign_force ℓ (A : types) a : nth_error Σ ℓ = Some (Memo A) -> A a -> signs Σ (Force ℓ) [] a.

(** [p] matches a value that has all the types [A], and its variables then have the types [Xs].
    The evidence is a derivation by the rules, read at a family [F] of ground instances. *)
Inductive binds (A : types) (p : pattern) (Xs : list types) : Prop :=
| binds_at K B σs τ (F : (atom -> G) -> Prop) ρ0 :
    matches K B σs p τ -> variables p = seq 0 (length Xs) -> F ρ0 ->
    (forall ρ, F ρ -> models ρ K /\ A (den ρ [] τ)) ->
    (forall i σ υ g, nth_error σs i = Some σ -> generalises B σ υ -> nth i Xs no_type g ->
                     exists ρ, F ρ /\ g = den ρ [] υ) ->
    binds A p Xs.

Inductive arm (has : list types -> term -> G -> Prop) Γ (A : types) (g : G) : case -> Prop :=
| arm_at p guard e Xs :
    binds A p Xs -> (forall e', guard = Some e' -> has (rev Xs ++ Γ) e' (GBase Bool)) ->
    has (rev Xs ++ Γ) e g -> arm has Γ A g (p, guard, e).

(** Σ; Γ ⊢ e : g. Each rule allows a larger type for its conclusion. *)
Inductive typed (Σ : typing) : list types -> term -> G -> Prop :=
| typed_bound Γ i a g : a ≤ g -> nth i Γ no_type a -> typed Σ Γ (Bound i) g
| typed_const Γ c g : GBase (base_of c) ≤ g -> typed Σ Γ (Const c) g
| typed_abs Γ e a b g : GArrow a b ≤ g -> typed Σ (only a :: Γ) e b -> typed Σ Γ (Abs e) g
| typed_app Γ e1 e2 a b g :
    b ≤ g -> typed Σ Γ e1 (GArrow a b) -> typed Σ Γ e2 a -> typed Σ Γ (App e1 e2) g
| typed_let Γ e1 e2 A b g :
    b ≤ g -> general Σ Γ e1 A -> typed Σ (A :: Γ) e2 b -> typed Σ Γ (LetIn e1 e2) g
| typed_rec Γ flags es As gs g :
    gbundle gs ≤ g -> Forall2 (general Σ (rev As ++ Γ)) es As -> members As gs ->
    typed Σ Γ (Rec flags es) g
| typed_form Γ f es gs b g :
    b ≤ g -> signs Σ f gs b -> Forall2 (typed Σ Γ) es gs -> typed Σ Γ (Form f es) g
| typed_match Γ e cs A b g :
    b ≤ g -> general Σ Γ e A -> Forall (arm (typed Σ) Γ A b) cs -> typed Σ Γ (Match e cs) g
| typed_cases Γ cs a b g :
    GArrow a b ≤ g -> Forall (arm (typed Σ) Γ (only a) b) cs -> typed Σ Γ (Cases cs) g
| typed_try Γ e cs b g :
    b ≤ g -> typed Σ Γ e b -> Forall (arm (typed Σ) Γ (only (GBase Exn)) b) cs ->
    typed Σ Γ (Try e cs) g
| typed_fill Γ ℓ e A g :
    GBase Unit ≤ g -> nth_error Σ ℓ = Some (Memo A) -> general Σ Γ e A -> typed Σ Γ (Fill ℓ e) g

(** One evaluation of [e] serves for all the types [A]: because it makes no state, because one
    type is below them all, or because each binding of a group has one of these reasons. *)
with general (Σ : typing) : list types -> term -> types -> Prop :=
| general_all Γ e (A : types) a :
    generalisable e = true -> typed Σ Γ e a -> (forall g, A g -> typed Σ Γ e g) -> general Σ Γ e A
| general_least Γ e (A : types) a :
    typed Σ Γ e a -> (forall g, A g -> a ≤ g) -> general Σ Γ e A
| general_rec Γ flags es (A : types) As gs :
    Forall2 (general Σ (rev As ++ Γ)) es As -> members As gs ->
    (forall g, A g -> exists gs, members As gs /\ g = gbundle gs) -> general Σ Γ (Rec flags es) A.

Definition fits Σ (u : usage) (x : entry) : Prop :=
  match u, x with
  | Mutable a, Ready v => is_value v = true /\ typed Σ [] v a
  | Mutable _, _ => False
  | Memo A, Ready v => is_value v = true /\ general Σ [] v A
  | Memo A, Delayed e => general Σ [] e A
  | Memo _, Pending => True
  end.

Definition stored (Σ : typing) (s : store) : Prop := Forall2 (fits Σ) Σ s.

(** The state [s], [e] has the type [g]. *)
Definition has_type (s : store) (e : term) (g : G) : Prop := exists Σ, stored Σ s /\ typed Σ [] e g.
End Typing.
