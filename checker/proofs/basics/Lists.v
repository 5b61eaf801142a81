(** * Lists, environments and fresh atoms *)

From Coq Require Export ZArith Bool List Permutation Lia.
From Tycert Require Export Rules Occurrences.
Export ListNotations.

Ltac inv H := inversion H; subst; clear H.

(** Splits each hypothesis [a && b = true]. *)
Ltac conjuncts :=
  repeat match goal with H : _ && _ = true |- _ => apply andb_prop in H as [? ?] end.

(** ** Lists side by side *)

Section Pairwise.
Context {A B : Type}.
Implicit Types P Q : A -> B -> Prop.

Lemma Forall2_length P la lb : Forall2 P la lb -> length la = length lb.
Proof. induction 1; simpl; auto. Qed.

Lemma Forall2_impl P Q la lb :
  Forall2 P la lb -> (forall a b, In a la -> In b lb -> P a b -> Q a b) -> Forall2 Q la lb.
Proof. induction 1; simpl; constructor; auto. Qed.

Lemma Forall2_left P la lb i a :
  Forall2 P la lb -> nth_error la i = Some a -> exists b, nth_error lb i = Some b /\ P a b.
Proof. intros H. revert i. induction H; intros [|i] [= E]; subst; simpl; eauto. Qed.

Lemma Forall2_right P la lb i b :
  Forall2 P la lb -> nth_error lb i = Some b -> exists a, nth_error la i = Some a /\ P a b.
Proof. intros H. revert i. induction H; intros [|i] [= E]; subst; simpl; eauto. Qed.

Lemma Forall2_at P la lb i a b :
  Forall2 P la lb -> nth_error la i = Some a -> nth_error lb i = Some b -> P a b.
Proof. intros H E E'. destruct (Forall2_left _ _ _ _ _ H E) as (? & ? & ?). congruence. Qed.

Lemma Forall2_nth P la lb i a b : Forall2 P la lb -> P a b -> P (nth i la a) (nth i lb b).
Proof. intros H. revert i. induction H; intros [|i]; simpl; auto. Qed.

Lemma Forall2_pointwise P la : forall lb, length la = length lb ->
  (forall i a b, nth_error la i = Some a -> nth_error lb i = Some b -> P a b) -> Forall2 P la lb.
Proof.
  induction la; intros [|b lb] [= ] H'; constructor; [now apply (H' 0)|].
  apply IHla; auto. intros i. apply (H' (S i)).
Qed.

Lemma Forall2_In P la lb a : Forall2 P la lb -> In a la -> exists b, In b lb /\ P a b.
Proof. induction 1; simpl; [easy|]. intros [-> | (? & ? & ?)%IHForall2]; eauto. Qed.

Lemma Forall2_rev P la lb : Forall2 P la lb -> Forall2 P (rev la) (rev lb).
Proof. induction 1; simpl; auto using Forall2_app. Qed.

Lemma Forall2_map_l {C} (P : C -> B -> Prop) (f : A -> C) la lb :
  Forall2 P (map f la) lb <-> Forall2 (fun a => P (f a)) la lb.
Proof. revert lb. induction la; split; inversion 1; constructor; firstorder. Qed.

Lemma Forall2_map_r {C} (P : A -> C -> Prop) (f : B -> C) la lb :
  Forall2 P la (map f lb) <-> Forall2 (fun a b => P a (f b)) la lb.
Proof. revert la. induction lb; split; inversion 1; constructor; firstorder. Qed.

Lemma combine_fst (la : list A) : forall lb : list B,
  length la = length lb -> map fst (combine la lb) = la.
Proof. induction la; intros [|] [= ]; simpl; f_equal; auto. Qed.

Lemma combine_snd (la : list A) : forall lb : list B,
  length la = length lb -> map snd (combine la lb) = lb.
Proof. induction la; intros [|] [= ]; simpl; f_equal; auto. Qed.

Lemma combine_parts (E : list (A * B)) : combine (map fst E) (map snd E) = E.
Proof. induction E as [|[]]; simpl; congruence. Qed.

Lemma combine_map {C} (f : B -> C) (la : list A) : forall lb,
  combine la (map f lb) = map (fun '(a, b) => (a, f b)) (combine la lb).
Proof. induction la; intros [|]; simpl; f_equal; auto. Qed.

Lemma In_combine (la : list A) : forall (lb : list B) a b,
  In (a, b) (combine la lb) <-> exists i, nth_error la i = Some a /\ nth_error lb i = Some b.
Proof.
  induction la; intros [|b' lb] a' b; simpl; try (split; [easy | now intros [[|] [? ?]]]).
  rewrite IHla. split.
  - intros [[= -> ->] | [i H]]; [now exists 0 | now exists (S i)].
  - intros [[|i] [E E']]; [left; simpl in *; congruence | eauto].
Qed.

Lemma nth_error_mapi (f : nat -> A -> B) l : forall k i,
  nth_error (mapi f k l) i = option_map (f (k + i)) (nth_error l i).
Proof.
  induction l; intros k [|i]; simpl; rewrite ?Nat.add_0_r, ?IHl, ?Nat.add_succ_r; reflexivity.
Qed.

Lemma mapi_length (f : nat -> A -> B) l : forall k, length (mapi f k l) = length l.
Proof. induction l; simpl; auto. Qed.

Lemma In_mapi (f : nat -> A -> B) l b :
  In b (mapi f 0 l) <-> exists i a, nth_error l i = Some a /\ b = f i a.
Proof.
  split.
  - intros [i H]%In_nth_error. rewrite nth_error_mapi in H.
    destruct (nth_error l i) eqn:E; inv H. eauto.
  - intros (i & a & E & ->). apply nth_error_In with i. now rewrite nth_error_mapi, E.
Qed.

Lemma nth_error_map_inv (f : A -> B) l i b :
  nth_error (map f l) i = Some b -> exists a, nth_error l i = Some a /\ b = f a.
Proof. rewrite nth_error_map. destruct (nth_error l i); intros [= <-]; eauto. Qed.
End Pairwise.

Lemma Forall2_map {A B C D} (P : C -> D -> Prop) (f : A -> C) (g : B -> D) la lb :
  Forall2 P (map f la) (map g lb) <-> Forall2 (fun a b => P (f a) (g b)) la lb.
Proof. now rewrite Forall2_map_l, Forall2_map_r. Qed.

Lemma Forall2_same {A} (P : A -> A -> Prop) l : (forall a, In a l -> P a a) -> Forall2 P l l.
Proof. induction l; simpl; constructor; auto. Qed.

Lemma mapi_map {A B C} (f : nat -> B -> C) (g : A -> B) l : forall k,
  mapi f k (map g l) = mapi (fun i a => f i (g a)) k l.
Proof. induction l; simpl; intros; f_equal; auto. Qed.

Lemma map_fixed {A} (f : A -> A) l : (forall a, In a l -> f a = a) -> map f l = l.
Proof. intros H. rewrite <- map_id. now apply map_ext_in. Qed.

Lemma nth_error_lt {A} (l : list A) i a : nth_error l i = Some a -> i < length l.
Proof. intros H. apply nth_error_Some. congruence. Qed.

Lemma all_map {A} (f : A -> bool) l : all (map f l) = true <-> forall a, In a l -> f a = true.
Proof.
  unfold all. rewrite forallb_forall. split; [auto using in_map|].
  intros H b (a & <- & ?)%in_map_iff. auto.
Qed.

Lemma all_mapi {A} (f : nat -> A -> bool) l :
  all (mapi f 0 l) = true <-> forall i a, nth_error l i = Some a -> f i a = true.
Proof.
  unfold all. rewrite forallb_forall. split.
  - intros H i a E. apply H, In_mapi. eauto.
  - intros H b (i & a & E & ->)%In_mapi. auto.
Qed.

Lemma among_In ns n : among ns n = true <-> In n ns.
Proof.
  unfold among. rewrite existsb_exists. split; [now intros (? & ? & ->%Nat.eqb_eq)|].
  exists n. now rewrite Nat.eqb_refl.
Qed.

Lemma in_flat {A B} (f : A -> list B) l a b : In a l -> In b (f a) -> In b (flat_map f l).
Proof. intros. apply in_flat_map. eauto. Qed.

(** ** Environments *)

Section Lookup.
Context {A : Type}.
Implicit Types E : list (atom * A).

Lemma lookup_app x E E' :
  lookup x (E ++ E') = match lookup x E with Some a => Some a | None => lookup x E' end.
Proof. induction E as [|[y a]]; simpl; auto. now destruct (N.eqb x y). Qed.

Lemma lookup_In x E a : lookup x E = Some a -> In (x, a) E.
Proof.
  induction E as [|[y b]]; simpl; [easy|]. destruct (N.eqb_spec x y); [left; congruence | auto].
Qed.

Lemma lookup_domain x E a : lookup x E = Some a -> In x (map fst E).
Proof. intros H%lookup_In. exact (in_map fst _ _ H). Qed.

Lemma lookup_outside x E : ~ In x (map fst E) -> lookup x E = None.
Proof. destruct (lookup x E) eqn:H; auto. now apply lookup_domain in H. Qed.

Lemma In_lookup x E a : NoDup (map fst E) -> In (x, a) E -> lookup x E = Some a.
Proof.
  induction E as [|[y b]]; simpl; [easy|]. intros N [[= -> ->] | H]; [now rewrite N.eqb_refl|].
  inv N. destruct (N.eqb_spec x y) as [-> |]; auto. now apply (in_map fst) in H.
Qed.

Lemma lookup_map {B} (f : A -> B) x E :
  lookup x (map (fun '(y, a) => (y, f a)) E) = option_map f (lookup x E).
Proof. induction E as [|[y a]]; simpl; auto. now destruct (N.eqb x y). Qed.

Lemma lookup_combine_outside x xs (vs : list A) : ~ In x xs -> lookup x (combine xs vs) = None.
Proof.
  destruct (lookup _ _) eqn:H; auto. now apply lookup_In, in_combine_l in H.
Qed.

Lemma lookup_combine xs (vs : list A) :
  NoDup xs -> length xs = length vs -> Forall2 (fun x v => lookup x (combine xs vs) = Some v) xs vs.
Proof.
  intros N L. apply Forall2_pointwise; auto. intros i x v ? ?.
  apply In_lookup; [now rewrite combine_fst | apply In_combine; eauto].
Qed.

(** Every binding of [E] holds in [E']. *)
Definition included E E' := forall x a, lookup x E = Some a -> lookup x E' = Some a.

Lemma included_refl E : included E E.
Proof. now intros x. Qed.

Lemma included_trans E E' E'' : included E E' -> included E' E'' -> included E E''.
Proof. unfold included. auto. Qed.

Lemma included_app B E E' : included E E' -> included (B ++ E) (B ++ E').
Proof. intros H x a. rewrite !lookup_app. destruct (lookup x B); auto. Qed.

Lemma included_new B E : (forall x, In x (map fst B) -> ~ In x (map fst E)) -> included E (B ++ E).
Proof.
  intros H x a F. rewrite lookup_app, lookup_outside; auto. apply lookup_domain in F. firstorder.
Qed.

(** [f], but for the atoms [xs], which it sends to [vs]. *)
Definition update xs (vs : list A) (f : atom -> A) x :=
  match lookup x (combine xs vs) with Some v => v | None => f x end.

Lemma update_other xs vs f x : ~ In x xs -> update xs vs f x = f x.
Proof. intros H. unfold update. now rewrite lookup_combine_outside. Qed.

Lemma update_row xs vs f : NoDup xs -> length xs = length vs -> map (update xs vs f) xs = vs.
Proof.
  intros N L. pose proof (lookup_combine xs vs N L) as H. unfold update. clear N L.
  revert H. generalize (combine xs vs). induction 1 as [|? ? ? ? H]; simpl; now rewrite ?H, ?IHForall2.
Qed.
End Lookup.

#[export] Hint Resolve included_refl : core.

(** ** Fresh atoms *)

Lemma some_atom (L : list atom) : exists x, ~ In x L.
Proof.
  assert (bound : exists x, forall y, In y L -> (y < x)%N).
  { induction L as [|z L [x below]]; [now exists 0%N|].
    exists (x + z + 1)%N. intros y [-> | H%below]; lia. }
  destruct bound as [x below]. exists x. intros H%below. lia.
Qed.

Lemma some_row L n : exists xs, fresh L n xs.
Proof.
  induction n as [|n (xs & <- & row & away)]; [exists []; repeat split; [constructor | easy]|].
  destruct (some_atom (xs ++ L)) as [x new]. rewrite in_app_iff in new.
  exists (x :: xs). repeat split; [constructor; tauto|]. intros y [<- | H]; [tauto | auto].
Qed.

Lemma fresh_app L L' n xs : fresh (L ++ L') n xs <-> fresh L n xs /\ fresh L' n xs.
Proof. unfold fresh. setoid_rewrite in_app_iff. firstorder. Qed.

Lemma fresh_incl L L' n xs : fresh L n xs -> incl L' L -> fresh L' n xs.
Proof. unfold fresh. firstorder. Qed.

Lemma fresh_length L n xs : fresh L n xs -> length xs = n.
Proof. now intros []. Qed.

Lemma fresh_NoDup L n xs : fresh L n xs -> NoDup xs.
Proof. now intros (_ & ? & _). Qed.

Lemma fresh_outside L n xs x : fresh L n xs -> In x L -> ~ In x xs.
Proof. unfold fresh. firstorder. Qed.

#[export] Hint Resolve fresh_length fresh_NoDup : core.

(** Splits each hypothesis [fresh (L ++ L') n xs]. *)
Ltac apart :=
  rewrite ?map_length in *;
  repeat match goal with H : fresh (_ ++ _) _ _ |- _ => apply fresh_app in H as [? ?] end.

Tactic Notation "pick" ident(xs) "outside" constr(L) "of" constr(n) :=
  destruct (some_row L n) as [xs ?]; apart.
