(** * A tactic for each rule

    Nothing here has to be believed: Coq checks the proofs that these tactics build.

    A tactic applies one rule at the types that the certificate gives. A cofinite premise is
    proved for arbitrary atoms, with L the atoms in scope. The context remembers that all of
    those are distinct, so a lookup needs only the position of an atom. *)

Definition term_atoms (L : list atom) := NoDup L.
Definition type_atoms (L : list atom) := NoDup L.

(** ** Lemmas *)

(** [forall x1 ... xn, P [x1; ...; xn]] *)
Fixpoint each (n : nat) (P : list atom -> Prop) : Prop :=
  match n with
  | 0 => P []
  | S n => forall x, each n (fun xs => P (x :: xs))
  end.

Lemma each_row xs : forall P, each (length xs) P -> P xs.
Proof. induction xs as [|x xs IH]; intros P H; [exact H | exact (IH _ (H x))]. Qed.

Lemma fresh_row L n (P : list atom -> Prop) :
  NoDup L -> each n (fun xs => NoDup (xs ++ L) -> P xs) -> forall xs, fresh L n xs -> P xs.
Proof.
  intros distinct H xs (<- & row & outside). apply (each_row xs _ H). clear H.
  induction row; simpl in *; [assumption|].
  constructor; [rewrite in_app_iff; firstorder | auto].
Qed.

Lemma lookup_at {A} (E : list (atom * A)) n x a :
  NoDup (map fst E) -> nth_error E n = Some (x, a) -> lookup x E = Some a.
Proof.
  intros distinct H. apply nth_error_In in H.
  induction E as [|[y b] E IH]; [destruct H|]. inversion_clear distinct as [|? ? new rest].
  simpl. destruct H as [[= -> ->] | H]; [now rewrite N.eqb_refl|].
  destruct (N.eqb_spec x y) as [-> |]; [destruct (new (in_map fst _ _ H)) | auto].
Qed.

Section Decide.
Context {A} (eqb : A -> A -> bool) (eqb_eq : forall a b, eqb a b = true <-> a = b).

Definition member l a := existsb (eqb a) l.
Fixpoint distinct l := match l with [] => true | a :: l => negb (member l a) && distinct l end%bool.

Lemma member_In l a : member l a = true <-> In a l.
Proof.
  unfold member. rewrite existsb_exists. split.
  - now intros (b & H & ->%eqb_eq).
  - exists a. now rewrite eqb_eq.
Qed.

Lemma decide_incl l l' : forallb (member l') l = true -> incl l l'.
Proof. rewrite forallb_forall. intros H a inside. now apply member_In, H. Qed.

Lemma decide_NoDup l : distinct l = true -> NoDup l.
Proof.
  induction l; simpl; intros H; constructor; apply andb_prop in H as [new rest]; auto.
  intros H%member_In. now rewrite H in new.
Qed.
End Decide.

Definition numbers_incl := decide_incl Nat.eqb PeanoNat.Nat.eqb_eq.
Definition numbers_NoDup := decide_NoDup Nat.eqb PeanoNat.Nat.eqb_eq.
Definition atoms_NoDup := decide_NoDup N.eqb N.eqb_eq.

Lemma coherent low (R : list (label * type)) :
  NoDup (filter (member Nat.eqb low) (map fst R)) ->
  forall l τ τ', In l low -> In (l, τ) R -> In (l, τ') R -> τ = τ'.
Proof.
  intros once l τ τ' required%(member_In _ PeanoNat.Nat.eqb_eq).
  induction R as [|[m υ] R IH]; simpl in *; [easy|].
  assert (later : forall τ, In (l, τ) R -> In l (filter (member Nat.eqb low) (map fst R)))
    by (intros ? H; apply filter_In; exact (conj (in_map fst _ _ H) required)).
  intros [[= -> ->] | H] [[= ] | H']; subst; try reflexivity.
  1, 2: rewrite required in once; inversion_clear once; exfalso; eauto.
  apply IH; auto. destruct (member Nat.eqb low m); [now inversion once | assumption].
Qed.

Lemma distinct_positions (L : list atom) ns : NoDup L -> NoDup ns ->
  forall αs, map (nth_error L) ns = map Some αs -> NoDup αs.
Proof.
  intros atoms. induction 1 as [|n ns new _ IH]; intros [|α αs] [= ]; constructor; auto.
  intros again%(in_map Some). replace (map Some αs) with (map (nth_error L) ns) in again.
  apply in_map_iff in again as (m & same & inside). replace n with m in new; [easy|].
  apply (proj1 (NoDup_nth_error L) atoms); [apply nth_error_Some|]; congruence.
Qed.

(** ** Side conditions *)

Ltac simplify :=
  cbv [term_at open_under variables open_type open_kind type_at kinds_at kinding heads each
       map flat_map option_map nth app rev combine length snd Nat.ltb Nat.leb Nat.add Nat.sub].

Ltac computed := exact eq_refl.

Ltac split_list :=
  repeat lazymatch goal with
  | |- Forall _ _ => first [refine (Forall_nil _) | refine (Forall_cons _ _ _)]
  | |- Forall2 _ _ _ => first [refine (Forall2_nil _) | refine (Forall2_cons _ _ _ _)]
  | |- Forall3 _ _ _ _ => first [refine (Forall3_nil _) | refine (Forall3_cons _ _ _ _ _ _ _ _ _)]
  end.

Ltac position x list :=
  lazymatch eval hnf in list with
  | x :: _ => constr:(0)
  | (x, _) :: _ => constr:(0)
  | _ :: ?rest => let n := position x rest in constr:(S n)
  end.

Ltac entry n list := lazymatch eval lazy in (nth_error list n) with Some (_, ?a) => a end.

Ltac listed :=
  lazymatch goal with |- In ?x ?list =>
    let n := position x list in exact (@nth_error_In _ list n x eq_refl)
  end.

Ltac labels := first [exact I | refine (numbers_incl _ _ _); computed].

Ltac entailed :=
  lazymatch goal with
  | |- entails _ Any => exact I
  | |- entails (Kind _ _ _ _) _ =>
      refine (conj eq_refl (conj _ (conj _ _))); [labels | labels |];
      repeat (refine (incl_cons _ _); [listed|]); exact (incl_nil_l _)
  end.

Ltac kinded :=
  lazymatch goal with
  | |- has_kind ?K ?τ Any => exact (kind_any K τ)
  | distinct : type_atoms _ |- has_kind ?K (TVar ?α) ?wanted =>
      let wanted := eval cbv in wanted in
      let n := position α K in
      let κ := entry n K in
      refine (kind_var K α κ wanted (lookup_at K n α κ distinct eq_refl) _); entailed
  end.

Ltac all_kinded :=
  refine (conj _ _); [computed|];
  lazymatch goal with |- Forall2 ?P ?τs ?κs =>
    let κs := eval cbv in κs in change (Forall2 P τs κs); split_list; kinded
  end.

Ltac valid_kind :=
  first [ exact I
        | refine (conj _ (conj _ (coherent _ _ (numbers_NoDup _ _)))); [computed | labels | computed] ].
Ltac valid_kinds := unfold valid_row; split_list; valid_kind.

Ltac instantiate_at τs := refine (ex_intro _ τs (conj _ _)); [all_kinded | computed].

Ltac look_up :=
  lazymatch goal with distinct : term_atoms _ |- lookup ?x ?Γ = Some ?σ =>
    let n := position x Γ in exact (lookup_at Γ n x σ distinct eq_refl)
  end.

(** ** Cofinite premises *)

Ltac term_scope := lazymatch goal with _ : term_atoms ?L |- _ => L end.
Ltac type_scope := lazymatch goal with _ : type_atoms ?L |- _ => L end.

Ltac split_premises := lazymatch goal with |- _ /\ _ => refine (conj _ _) | _ => split_list end.

(** Turns [forall xs, fresh L n xs -> ...] into [n] quantifiers, which FOR_ALL introduces. *)
Ltac any scope :=
  lazymatch goal with distinct : scope ?L |- forall xs, fresh _ ?n xs -> @?P xs =>
    refine (fresh_row L n P distinct _); clear distinct; change (@NoDup atom) with scope; simplify
  end;
  lazymatch goal with |- scope _ -> _ => intro; split_premises | _ => idtac end.

Tactic Notation "FOR_ALL" ne_simple_intropattern_list(xs) := intros xs; intro; split_premises.

(** Proves [forall x, ~ In x L -> ...] at an arbitrary atom. *)
Ltac any_atom x :=
  lazymatch goal with distinct : term_atoms ?L |- _ =>
    let outside := fresh in
    intros x outside; pose proof (NoDup_cons x outside distinct : term_atoms (x :: L));
    clear outside distinct; simplify
  end.

(** ** Terms *)

Ltac all_distinct scope E :=
  assert (scope (map fst E)) by (refine (atoms_NoDup _ _); vm_compute; computed).

Ltac START :=
  lazymatch goal with
  | |- patterns ?Δ ?K ?σ ?ps ?σss =>
      all_distinct type_atoms K;
      let ps := eval cbv in ps in
      let σss := eval cbv in σss in change (patterns Δ K σ ps σss)
  | |- ?typed ?Δ ?K ?Γ ?e ?σ =>
      all_distinct type_atoms K; all_distinct term_atoms Γ;
      let e := eval cbv in e in
      let σ := eval cbv in σ in change (typed Δ K Γ e σ)
  end.

Ltac by_system in_dm' in_dm :=
  lazymatch goal with |- dm' _ _ _ _ _ => refine in_dm' | |- dm _ _ _ _ _ => refine in_dm end.
Tactic Notation "rule" uconstr(in_dm') uconstr(in_dm) := by_system in_dm' in_dm.

Tactic Notation "VAR" uconstr(τs) :=
  lazymatch goal with |- dm' ?Δ ?K ?Γ (Var ?x) ?τ =>
    let n := position x Γ in
    let σ := entry n Γ in
    refine (dm'_var Δ K Γ x σ τ _ _); [look_up | instantiate_at τs]
  end.

Ltac TAUT := refine (dm_taut _ _ _ _ _ _); look_up.

Ltac CONST := rule (dm'_const _ _ _ _ _) (dm_const _ _ _ _ _).

Tactic Notation "ABS" ident(x) :=
  let L := term_scope in
  rule (dm'_abs _ _ _ L _ _ _ _ _) (dm_abs _ _ _ L _ _ _ _ _); [computed | any_atom x].

Tactic Notation "APP" constr(τ) := rule (dm'_app _ _ _ τ _ _ _ _ _) (dm_app _ _ _ τ _ _ _ _ _).

Tactic Notation "LET" ident(x) ":" constr(σ) :=
  let L := term_scope in
  rule (dm'_let _ _ _ L σ _ _ _ _ _) (dm_let _ _ _ L σ _ _ _ _ _); [| any_atom x].

Tactic Notation "REC" constr(τs) :=
  let L := term_scope in
  rule (dm'_rec _ _ _ L τs _ _ _) (dm_rec _ _ _ L τs _ _ _);
  [computed | any term_atoms].

Ltac GENERALIZE :=
  let L := type_scope in
  refine (dm'_generalize _ _ _ L _ _ _ _ _); [valid_kinds | any type_atoms].

Tactic Notation "GEN" constr(n) :=
  let L := type_scope in
  lazymatch goal with |- dm ?Δ ?K ?Γ ?e (?κs ▷ ?τ) =>
    let opened := eval cbv in (firstn n κs) in
    let rest := eval cbv in (skipn n κs) in
    refine (dm_gen Δ K Γ L opened rest e τ _ _); [valid_kinds | any type_atoms]
  end.

Tactic Notation "INST" constr(σ) :=
  let L := type_scope in
  refine (dm_inst _ _ _ σ _ _ (more_general_at _ _ L _ _ _ _) _);
  [valid_kinds | any type_atoms |].

(** The arguments of the instantiation that INST or PATTERNS has left to show. *)
Tactic Notation "AT" uconstr(τs) := instantiate_at τs.

Tactic Notation "KIND_GC" constr(κs) :=
  let L := type_scope in
  rule (dm'_kind_gc _ _ _ L κs _ _ _ _) (dm_kind_gc _ _ _ L κs _ _ _ _);
  [valid_kinds | any type_atoms].

(** ** Primitive forms *)

(** Leaves [primitive] to show, and then each operand. *)
Tactic Notation "FORM" uconstr(τs) :=
  rule (dm'_form _ _ _ τs _ _ _ _ _) (dm_form _ _ _ τs _ _ _ _ _); [| cbv [map]; split_list].

(** Continues with the parameters, kinds and operands of a constructor. *)
Ltac with_constructor Δ d i continue :=
  lazymatch eval lazy in (nth_error Δ d) with Some (Data ?n ?cs) =>
  lazymatch eval lazy in (nth_error cs i) with Some (?κs, ?operands) =>
    continue n cs κs operands
  end end.

Ltac built υs :=
  lazymatch goal with |- builds ?Δ ?K ?d ?i ?τs ?τ =>
    with_constructor Δ d i ltac:(fun n cs κs operands =>
      refine (builds_at Δ K d i τs τ υs n cs κs operands eq_refl eq_refl _ eq_refl eq_refl);
      all_kinded)
  end.

Definition reachable (κs : list kind) (τs : list type) : list nat :=
  Nat.iter (length κs) (fun js => nodup PeanoNat.Nat.eq_dec (reached κs τs js)) [].

Ltac kept :=
  lazymatch goal with |- keeps ?Δ ?d ?fields ?old ?new =>
    with_constructor Δ d 0 ltac:(fun n cs κs operands =>
      let js := eval vm_compute in (reachable (repeat Any n ++ κs) (others fields operands)) in
      refine (keeps_at Δ d fields old new js n κs operands eq_refl eq_refl _ eq_refl); labels)
  end.

(** A form that needs no declaration. *)
Ltac BUILT_IN :=
  constructor;
  lazymatch goal with
  | |- has_kind _ _ _ => kinded
  | |- NoDup _ => refine (numbers_NoDup _ _); computed
  | |- _ => computed
  end.

Tactic Notation "CONSTRUCT" uconstr(υs) := constructor; built υs.

Tactic Notation "FIELD" uconstr(υs) :=
  lazymatch goal with |- primitive ?Δ ?K (Field ?d ?i) [?ρ] ?τ =>
    with_constructor Δ d 0 ltac:(fun n cs κs operands =>
      let τs := eval cbv in (map (open_type υs) operands) in
      refine (prim_field Δ K τs d i ρ τ n (κs, operands) eq_refl _ eq_refl); built υs)
  end.

Tactic Notation "UPDATE" uconstr(υs) :=
  lazymatch goal with |- primitive ?Δ ?K (Update ?d ?fields) (TData _ ?old :: ?given) (TData _ ?new) =>
    with_constructor Δ d 0 ltac:(fun n cs κs operands =>
      let τs := eval cbv in (map (open_type υs) operands) in
      refine (prim_update Δ K τs d fields old given new _ _ eq_refl); [kept | built υs])
  end.

(** ** Matching *)

(** Each leaves [patterns] to show, and then each case; MATCH leaves the scrutinee first. *)
Tactic Notation "MATCH" constr(σ) "binding" uconstr(σss) :=
  rule (dm'_match _ _ _ σ σss _ _ _ _ _ _) (dm_match _ _ _ σ σss _ _ _ _ _ _); [| | split_list].

Tactic Notation "FUNCTION" "binding" uconstr(σss) :=
  rule (dm'_cases _ _ _ σss _ _ _ _ _ _) (dm_cases _ _ _ σss _ _ _ _ _ _);
  [computed | | split_list].

Tactic Notation "PATTERNS" uconstr(κs) :=
  let L := type_scope in
  refine (patterns_at _ _ _ _ _ L κs _ _ _); [valid_kinds | computed | any type_atoms].

(** The type at which the patterns match. Leaves the instantiation, and then each pattern. *)
Tactic Notation "SCRUTINEE" constr(τ) :=
  refine (ex_intro _ τ (conj _ (conj _ _)));
  [| cbv [handles tags union fold_right map app]; first [exact I | kinded] | split_list; cbv beta].

Ltac CASE :=
  let L := term_scope in
  lazymatch goal with
  | |- branch _ _ _ (_, None, _) _ => refine (branch_plain _ _ _ L _ _ _ _); any term_atoms
  | |- _ => refine (branch_guarded _ _ _ L _ _ _ _ _); any term_atoms
  end.

Ltac positions αs L :=
  lazymatch αs with
  | [] => constr:(@nil nat)
  | ?α :: ?αs => let n := position α L in let ns := positions αs L in constr:(n :: ns)
  end.

Ltac generalised αs :=
  refine (ex_intro _ αs (conj _ (conj _ _))); [| computed |];
  lazymatch goal with
  | distinct : type_atoms ?L |- NoDup ?αs =>
      let ns := positions αs L in
      exact (distinct_positions L ns distinct (numbers_NoDup ns eq_refl) αs eq_refl)
  | |- Forall2 ?P ?αs ?κs =>
      let κs := eval cbv in κs in change (Forall2 P αs κs); split_list;
      cbv beta;
      lazymatch goal with |- exists κ', In (?α, κ') ?B /\ _ =>
        let n := position α B in
        let κ := entry n B in
        refine (ex_intro _ κ (conj (@nth_error_In _ B n (α, κ) eq_refl) (conj _ _))); entailed
      end
  end.

Ltac P_ANY := refine (match_any _ _ _ _ _).
Ltac P_CONST := refine (match_const _ _ _ _ _ _).

Tactic Notation "P_VAR" uconstr(αs) :=
  lazymatch goal with |- matches ?Δ ?K ?B ?σs (PVar ?i) ?τ =>
    lazymatch eval lazy in (nth_error σs i) with Some ?σ =>
      refine (match_var Δ K B σs i σ τ eq_refl _); generalised αs
    end
  end.

Tactic Notation "P_FORM" uconstr(τs) := refine (match_form _ _ _ _ τs _ _ _ _ _); [| split_list].

(** Leaves the variable, the pattern, and what the pattern rebuilds. *)
Tactic Notation "P_ALIAS" constr(τ) := refine (match_alias _ _ _ _ τ _ _ _ _ _ _).

Ltac P_OR :=
  refine (match_or _ _ _ _ _ _ _ (NoDup_Permutation_bis _ _ _) _ _);
  [ refine (numbers_NoDup _ _); computed | exact (le_n _) | labels | .. ].

Ltac R_SAME := refine (rebuild_same _ _ _ _).
Ltac R_ALIAS := refine (rebuild_alias _ _ _ _ _ _ _).
Ltac R_OR := refine (rebuild_or _ _ _ _ _ _ _ _).
Tactic Notation "R_FORM" uconstr(τs) "to" uconstr(τs') :=
  refine (rebuild_form _ _ τs τs' _ _ _ _ _ _ _); [| | split_list].

(** ** Programs *)

Ltac every_element :=
  lazymatch goal with |- Forall ?P ?list =>
    let list := eval cbv in list in change (Forall P list); split_list
  end.

Ltac well_declared :=
  unfold declared; every_element;
  (refine (conj _ (conj _ _));
   [computed | split_list; valid_kind | split_list; refine (conj _ _); labels]).

(** Leaves the claims. *)
Ltac WELL_FORMED :=
  refine (conj _ (conj _ (conj _ _)));
  [ every_element; well_declared
  | every_element; valid_kind
  | every_element; (refine (conj _ _); [cbv [kinds]; valid_kinds | computed])
  | ].

Tactic Notation "CLAIM" constr(proof) := refine (conj proof _).
