(** * Ground types and their order

    A ground type has no variable, and may be infinite. [Bot] has no value: it is what the relaxed
    value restriction puts for a strictly positive variable (Garrigue, "Relaxing the value
    restriction"). A solution of some kinds is a closure, which [head] unfolds on demand. *)

From Tycert Require Export Positions Semantics.

Inductive G :=
| Bot
| Con (c : option tycon) (parts : list G) (* [None] is for a cell *)
| Fix (given : list G) (κs : list kind) (kind_of : atom -> option kind) (ρ : atom -> G) (κ : kind).

Notation GBase b := (Con (Some (CBase b)) []).
Notation GArrow a b := (Con (Some CArrow) [a; b]).
Notation GTuple gs := (Con (Some CTuple) gs).
Notation GLazy a := (Con (Some CLazy) [a]).
Notation GCell a := (Con None [a]).

(** The meaning of a type, where [ρ] gives its atoms and [β] its bound variables. *)
Fixpoint den (ρ : atom -> G) (β : list G) (τ : type) : G :=
  match τ with
  | TBound i => nth i β Bot
  | TVar α => ρ α
  | TCon c τs => Con (Some c) (map (den ρ β) τs)
  end.

Inductive shape :=
| Empty
| Node (c : option tycon) (parts : list G)
| Row (s : sort) (labels : list label) (at_label : label -> G).

(** The least shape of a kind has just the labels that it requires. *)
Definition least (meaning : type -> G) (κ : kind) : shape :=
  match κ with
  | Any => Empty
  | Kind s low _ R => Row s low (fun l => match assoc l R with Some τ => meaning τ | None => Bot end)
  end.

Definition head (g : G) : shape :=
  match g with
  | Bot => Empty
  | Con c parts => Node c parts
  | Fix given κs kind_of ρ κ =>
      let solution := Fix given κs kind_of ρ in
      least (den (fun α => match kind_of α with Some κ => solution κ | None => ρ α end)
                 (given ++ map solution κs)) κ
  end.

Lemma head_Node g c parts : head g = Node c parts -> g = Con c parts.
Proof. destruct g as [| |? ? ? ? []]; simpl; congruence. Qed.

Definition related (R : G -> G -> Prop) (p : position) (a b : G) : Prop :=
  match p with Absent => True | Strict => R a b | Weak => R a b /\ R b a end.

Section Order.
Context {Δ : signature}.

Definition position_of (c : option tycon) i := match c with Some c => position_in c i | None => Weak end.

Definition below (R : G -> G -> Prop) (h h' : shape) : Prop :=
  match h, h' with
  | Empty, _ => True
  | Node c gs, Node c' gs' =>
      c = c' /\ length gs = length gs' /\
      forall i, related R (position_of c i) (nth i gs Bot) (nth i gs' Bot)
  | Row s ls T, Row s' ls' T' =>
      s = s' /\ incl ls ls' /\ (s = Kprod -> incl ls' ls) /\ forall l, In l ls -> R (T l) (T' l)
  | _, _ => False
  end.

(** The order is the greatest that [below] allows: it holds down to every depth. *)
Fixpoint down_to (n : nat) (a b : G) : Prop :=
  match n with 0 => True | S n => below (down_to n) (head a) (head b) end.

Definition sub (a b : G) : Prop := forall n, down_to n a b.

Lemma down_to_refl n : forall a, down_to n a a.
Proof.
  induction n; intros a; simpl; auto. destruct (head a); simpl; repeat split; auto using incl_refl.
  intros i. destruct (position_of c i); simpl; auto.
Qed.

Lemma down_to_trans n : forall a b c, down_to n a b -> down_to n b c -> down_to n a c.
Proof.
  induction n; intros a b c; simpl; auto. destruct (head a), (head b), (head c); simpl; try tauto.
  - intros (<- & ? & F) (<- & ? & F'). repeat split; [congruence|]. intros i.
    specialize (F i). specialize (F' i). destruct (position_of c0 i); simpl in *; intuition eauto.
  - intros (<- & ? & ? & ?) (<- & ? & ? & ?). repeat split; eauto using incl_tran.
Qed.

Lemma sub_refl a : sub a a.
Proof. intros n. apply down_to_refl. Qed.

Lemma sub_trans a b c : sub a b -> sub b c -> sub a c.
Proof. intros H H' n. eapply down_to_trans; eauto. Qed.

Lemma related_depths p a b : related sub p a b <-> forall n, related (down_to n) p a b.
Proof. destruct p; simpl; firstorder. Qed.

Lemma sub_unfold a b : sub a b <-> below sub (head a) (head b).
Proof.
  split.
  - intros H. assert (H' := fun n => H (S n)). specialize (H 1). simpl in *.
    destruct (head a), (head b); simpl in *; auto; repeat split; try apply H.
    + intros i. apply related_depths. intros n. apply H'.
    + intros l I n. now apply H'.
  - intros H [|n]; simpl; auto. destruct (head a), (head b); simpl in *; auto; repeat split; try apply H.
    + intros i. apply related_depths, H.
    + intros l I. now apply H.
Qed.

Lemma related_refl p a : related sub p a a.
Proof. destruct p; simpl; auto using sub_refl. Qed.

Lemma sub_Con c gs g : sub (Con c gs) g ->
  exists gs', g = Con c gs' /\ length gs = length gs' /\
              forall i, related sub (position_of c i) (nth i gs Bot) (nth i gs' Bot).
Proof.
  rewrite sub_unfold. simpl. destruct (head g) eqn:E; try easy. intros (<- & ?). eauto using head_Node.
Qed.

Lemma sub_cell a b : sub (GCell a) (GCell b) <-> related sub Weak a b.
Proof.
  rewrite sub_unfold. split; [intros (_ & _ & H); apply (H 0)|].
  intros H. do 2 (split; auto). intros [|[|]]; auto; apply related_refl.
Qed.

Lemma sub_tuple gs gs' : sub (GTuple gs) (GTuple gs') <-> Forall2 sub gs gs'.
Proof.
  assert (strict : forall i, position_of (Some CTuple) i = Strict) by now intros [|].
  rewrite sub_unfold. split.
  - intros (_ & ? & H'). apply Forall2_pointwise; auto. intros i a b Ea Eb. specialize (H' i).
    now rewrite strict, (nth_error_nth _ _ _ Ea), (nth_error_nth _ _ _ Eb) in H'.
  - intros H. repeat split; [eauto using Forall2_length|]. intros i. rewrite strict.
    apply Forall2_nth; simpl; auto using sub_refl.
Qed.
End Order.

Infix "≤" := sub (at level 70).
Notation "a ≈ b" := (a ≤ b /\ b ≤ a) (at level 70).
#[export] Hint Resolve sub_refl : core.

Lemma assoc_In {A} i (l : list (nat * A)) a : assoc i l = Some a -> In (i, a) l.
Proof.
  induction l as [|[j b]]; simpl; [easy|]. destruct (Nat.eqb_spec i j); [left; congruence | auto].
Qed.

Lemma assoc_None {A} i (l : list (nat * A)) : assoc i l = None -> ~ In i (map fst l).
Proof.
  induction l as [|[j b]]; simpl; [easy|]. destruct (Nat.eqb_spec i j); [easy | intuition].
Qed.

Lemma den_ext ρ ρ' β τ : (forall α, In α (atoms τ) -> ρ α = ρ' α) -> den ρ β τ = den ρ' β τ.
Proof. by_type τ; intros H; auto. f_equal. apply map_ext_in. eauto using in_flat. Qed.

Lemma den_open ρ τs τ : den ρ [] (open_type τs τ) = den ρ (map (den ρ []) τs) τ.
Proof.
  by_type τ; auto; [|f_equal; rewrite map_map; now apply map_ext_in].
  rewrite <- (map_nth (den ρ [])). f_equal. simpl. now destruct (i - length τs).
Qed.
