(** * Replacing the variables of a term

    Opening, renaming and closing are all [replace], so each law about them comes down to what
    they do to a variable. *)

From Tycert Require Export Lists.

Definition in_case (P : term -> Prop) (c : case) :=
  let '(_, guard, e) := c in (forall g, guard = Some g -> P g) /\ P e.

Section Induction.
Variable P : term -> Prop.
Hypotheses
  (on_bound : forall i, P (Bound i)) (on_var : forall x, P (Var x)) (on_const : forall c, P (Const c))
  (on_abs : forall e, P e -> P (Abs e))
  (on_app : forall e1 e2, P e1 -> P e2 -> P (App e1 e2))
  (on_let : forall e1 e2, P e1 -> P e2 -> P (LetIn e1 e2))
  (on_rec : forall flags es, (forall e, In e es -> P e) -> P (Rec flags es))
  (on_form : forall f es, (forall e, In e es -> P e) -> P (Form f es))
  (on_match : forall e cs, P e -> (forall c, In c cs -> in_case P c) -> P (Match e cs))
  (on_cases : forall cs, (forall c, In c cs -> in_case P c) -> P (Cases cs))
  (on_try : forall e cs, P e -> (forall c, In c cs -> in_case P c) -> P (Try e cs))
  (on_fill : forall ℓ e, P e -> P (Fill ℓ e)).

Lemma term_induction : forall e, P e.
Proof.
  fix IH 1. intros [i|x|c|e|e1 e2|e1 e2|flags es|f es|e cs|cs|e cs|ℓ e];
    [ apply on_bound | apply on_var | apply on_const | apply on_abs | apply on_app | apply on_let
    | apply on_rec | apply on_form | apply on_match | apply on_cases | apply on_try | apply on_fill ];
    try apply IH; apply Forall_forall.
  1, 2: induction es; constructor; [apply IH | assumption].
  all: induction cs as [|[[p [guard|]] body]]; constructor; try assumption;
    (split; [|apply IH]); [intros g [= <-]; apply IH | discriminate].
Qed.
End Induction.

Ltac by_term e :=
  induction e as [i | x | c | e IH | e1 e2 IH1 IH2 | e1 e2 IH1 IH2 | flags es IH | fm es IH
                 | e cs IH IHcs | cs IHcs | e cs IH IHcs | ℓ e IH] using term_induction.

Definition map_case (f : nat -> term -> term) (k : nat) : case -> case :=
  fun '(p, guard, e) =>
    (p, option_map (f (length (variables p) + k)) guard, f (length (variables p) + k) e).

Lemma heads_map f k cs : heads (map (map_case f k) cs) = heads cs.
Proof. unfold heads. rewrite map_map. apply map_ext. now intros [[]]. Qed.

Lemma replace_ext b f b' f' e : forall k k',
  (forall n i, b (n + k) i = b' (n + k') i) ->
  (forall n x, In x (term_atoms e) -> f (n + k) x = f' (n + k') x) ->
  replace b f k e = replace b' f' k' e.
Proof.
  enough (general : forall m k k',
    (forall n i, b (n + k) i = b' (n + k') i) ->
    (forall n x, In x (term_atoms e) -> f (n + k) x = f' (n + k') x) ->
    replace b f (m + k) e = replace b' f' (m + k') e) by apply (general 0).
  unfold term_atoms. by_term e; simpl; intros m k k' B F; auto; f_equal.
  all: try (apply map_ext_in; try intros [[p guard] body] I; try intros a I).
  all: try (destruct (IHcs _ I) as [IHg IHb]; f_equal; [destruct guard; simpl; do 2 f_equal|]).
  all: rewrite ?Nat.add_assoc, <- ?Nat.add_succ_l.
  all: first [apply IH | apply IH1 | apply IH2 | apply IHb | apply IHg]; auto using in_or_app.
  all: intros n x X; apply F; rewrite ?in_app_iff, in_flat_map; try right; eexists; split; eauto.
  all: simpl; auto using in_or_app.
Qed.

Lemma replace_replace b f b' f' e : forall k k',
  replace b f (k + k') (replace b' f' k e) =
  replace (fun k i => replace b f (k + k') (b' k i)) (fun k x => replace b f (k + k') (f' k x)) k e.
Proof.
  by_term e; simpl; intros k k'; auto; f_equal; rewrite ?map_map, ?map_length.
  all: try (apply map_ext_in; try intros [[p guard] body] I; try intros a I).
  all: try (destruct (IHcs _ I) as [IHg IHb]; f_equal; [destruct guard; simpl; do 2 f_equal|]).
  all: rewrite ?Nat.add_assoc, <- ?Nat.add_succ_l; auto.
Qed.

Lemma replace_nothing e : forall k, replace (fun _ => Bound) (fun _ => Var) k e = e.
Proof.
  by_term e; simpl; intros k; auto; f_equal; auto; apply map_fixed; auto.
  all: intros [[p [guard|]] body] [IHg IHb]%IHcs; simpl; now rewrite IHb, ?IHg.
Qed.

(** A replacement that leaves variables, as opening at atoms does. *)
Definition variable e := match e with Bound _ | Var _ => True | _ => False end.

Lemma variable_nth xs i j : variable (nth i (rev (map Var xs)) (Bound j)).
Proof.
  destruct (nth_in_or_default i (rev (map Var xs)) (Bound j)) as [H | ->]; [|easy].
  now apply in_rev, in_map_iff in H as (? & <- & _).
Qed.

Lemma gather_replace {A} (group : list bool -> list A) b f e :
  (forall k i, variable (b k i)) -> (forall k x, variable (f k x)) ->
  forall k, gather (fun _ => []) group (replace b f k e) = gather (fun _ => []) group e.
Proof.
  intros B F. by_term e; simpl; intros k; auto;
    [specialize (B k i); now destruct (b k i) | specialize (F k x); now destruct (f k x) | ..].
  all: rewrite ?IH1, ?IH2, ?(IH k), ?flat_map_concat_map, ?map_map; auto.
  all: repeat (apply map_ext_in || f_equal); auto.
  all: intros [[p [guard|]] body] [IHg IHb]%IHcs; simpl; now rewrite IHb, ?IHg.
Qed.

Section Nonexpansive.
Context {Δ : signature}.

Lemma nonexpansive_replace b f e :
  (forall k i, nonexpansive (b k i) = true) -> (forall k x, nonexpansive (f k x) = true) ->
  forall k, nonexpansive (replace b f k e) = nonexpansive e.
Proof.
  intros B F. by_term e; simpl; intros k; auto.
  all: rewrite ?IH1, ?IH2, ?(IH k), ?map_map; auto; repeat (apply map_ext_in || f_equal); auto.
  intros [[p [guard|]] body] [IHg IHb]%IHcs; simpl; now rewrite IHb, ?IHg.
Qed.

Lemma nonexpansive_open vs k e :
  (forall v, In v vs -> nonexpansive v = true) -> nonexpansive (open_under vs k e) = nonexpansive e.
Proof.
  intros H. apply nonexpansive_replace; auto. intros n i. destruct (i <? n); auto.
  destruct (nth_in_or_default (i - n) (rev vs) (Bound i)) as [?%in_rev | ->]; auto.
Qed.
End Nonexpansive.

(** ** Renaming *)

Definition rename (r : atom -> atom) := replace (fun _ => Bound) (fun _ x => Var (r x)).

Lemma rename_depth r k e : rename r k e = rename r 0 e.
Proof. now apply replace_ext. Qed.

Lemma rename_fixed r k e : (forall x, In x (term_atoms e) -> r x = x) -> rename r k e = e.
Proof.
  intros H. rewrite <- (replace_nothing e k) at 2. apply replace_ext; auto.
  intros. now rewrite H.
Qed.

Lemma rename_at r xs k e : rename r 0 (term_at xs e) = term_at (map r xs) (rename r k e).
Proof.
  rewrite (rename_depth r k). unfold rename, term_at, open_under.
  rewrite !(replace_replace _ _ _ _ e 0 0). apply replace_ext; auto. intros n i.
  simpl. rewrite !Nat.add_0_r. destruct (i <? n); auto.
  rewrite <- (map_nth (replace _ _ _)), map_rev, !map_map. reflexivity.
Qed.

(** Opening an inner binder, once the outer ones are open. *)
Lemma term_at_under xs ys e :
  term_at ys (open_under (map Var xs) (length ys + 0) e) = term_at (xs ++ ys) e.
Proof.
  unfold term_at, open_under.
  rewrite (replace_ext _ _ (fun k i => if i <? k + length ys then Bound i
                               else nth (i - (k + length ys)) (rev (map Var xs)) (Bound i))
                       (fun _ x => Var x) e _ 0), (replace_replace _ _ _ _ e 0 0);
    [apply replace_ext | ..]; auto; intros n i; rewrite ?Nat.add_0_r; auto.
  rewrite map_app, rev_app_distr.
  assert (L : length (rev (map Var ys)) = length ys) by now rewrite rev_length, map_length.
  destruct (Nat.ltb_spec i (n + length ys)); simpl.
  - destruct (Nat.ltb_spec i n); auto. now rewrite app_nth1 by lia.
  - destruct (Nat.ltb_spec i n); [lia|]. rewrite app_nth2, L, Nat.sub_add_distr by lia.
    destruct (nth_in_or_default (i - n - length ys) (rev (map Var xs)) (Bound i)) as [I | ->].
    + now apply in_rev, in_map_iff in I as (? & <- & _).
    + simpl. destruct (Nat.ltb_spec i n); auto. apply nth_overflow. lia.
Qed.

Lemma term_at_nil e : term_at [] e = e.
Proof.
  rewrite <- (replace_nothing e 0) at 2. apply replace_ext; auto. intros n i. simpl.
  now destruct (i <? n + 0), (i - (n + 0)).
Qed.
