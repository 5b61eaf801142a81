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

(** [order] is how the atoms join their environment. *)
Lemma fresh_row order L n (P : list atom -> Prop) :
  (forall xs, Permutation xs (order xs)) -> NoDup L ->
  each n (fun xs => NoDup (order xs ++ L) -> P xs) -> forall xs, fresh L n xs -> P xs.
Proof.
  intros same distinct H xs (<- & row & outside). apply (each_row xs _ H). clear H.
  apply (Permutation_NoDup (Permutation_app_tail L (same xs))).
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

Lemma branch_plain has K Γ τ L p e σs :
  (forall xs, fresh L (length σs) xs -> has K (bind xs σs Γ) (term_at xs e) τ : Prop) ->
  branch has K Γ τ (p, None, e) σs.
Proof. intros. now apply branch_at with L. Qed.

Lemma branch_guarded has K Γ τ L p guard e σs :
  (forall xs, fresh L (length σs) xs ->
     has K (bind xs σs Γ) (term_at xs guard) (TBase Bool) /\ has K (bind xs σs Γ) (term_at xs e) τ) ->
  branch has K Γ τ (p, Some guard, e) σs.
Proof. intros H. apply branch_at with L; [intros ? [= <-]|]; apply H. Qed.

Lemma match_named K B σs τ' p i τ :
  catches p = false -> matches K B σs (PVar i) τ' -> matches K B σs p τ -> rebuilds K p τ τ' ->
  matches K B σs (PAlias p i) τ.
Proof. inversion 2. eauto using match_alias. Qed.

(** ** Side conditions *)

Ltac simplify :=
  cbv [term_at open_under replace variables open_type open_kinds map_kind type_at kinds_at kinding
       bind heads match_instance each map flat_map option_map nth app rev combine length snd
       Nat.ltb Nat.leb Nat.add Nat.sub].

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
      lazymatch goal with |- incl ?R ?R' => let R := eval cbv in R in change (incl R R') end;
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
        | refine (conj _ (conj _ (conj (coherent _ _ (numbers_NoDup _ _)) _)));
          [computed | labels | computed | first [discriminate | now split]] ].
Ltac valid_kinds := unfold valid_row; split_list; valid_kind.

Ltac formed := refine (conj _ _); [cbv [kinds app]; valid_kinds | computed].

(** The scheme is well formed, and obeys the value restriction. *)
Ltac permitted :=
  refine (conj _ _); [formed|];
  lazymatch goal with |- restricted ?e ?σ =>
    first [ left; computed
          | right; exists (least_positions (kinds σ) (computed e (body σ))); split; computed ]
  end.

Ltac instantiate_at τs := refine (ex_intro _ τs (conj _ _)); [all_kinded | computed].

Ltac look_up :=
  lazymatch goal with distinct : term_atoms _ |- assumes ?Γ ?x ?σ =>
    let n := position x Γ in refine (conj (lookup_at Γ n x σ distinct eq_refl) _); formed
  end.

(** ** Cofinite premises *)

Ltac term_scope := lazymatch goal with _ : term_atoms ?L |- _ => L end.
Ltac type_scope := lazymatch goal with _ : type_atoms ?L |- _ => L end.

Ltac split_premises :=
  lazymatch goal with |- _ /\ _ => refine (conj _ _) | _ => split_list; cbv beta end.

(** Turns [forall xs, fresh L n xs -> ...] into [n] quantifiers, which FOR_ALL introduces. *)
Ltac any scope order same :=
  lazymatch goal with distinct : scope ?L |- forall xs, fresh _ ?n xs -> @?P xs =>
    refine (fresh_row order L n P same distinct _); clear distinct; change (@NoDup atom) with scope;
    simplify
  end;
  lazymatch goal with |- scope _ -> _ => intro; split_premises | _ => idtac end.

Ltac any_types := any type_atoms (fun αs : list atom => αs) (@Permutation_refl atom).
Ltac any_terms := any term_atoms (@rev atom) (@Permutation_rev atom).

Tactic Notation "FOR_ALL" ne_simple_intropattern_list(xs) := intros xs; intro; split_premises.

(** ** Terms *)

Ltac all_distinct scope E :=
  assert (scope (map fst E)) by (refine (atoms_NoDup _ _); vm_compute; computed).

Ltac START :=
  lazymatch goal with
  | |- patterns ?K ?σ ?ps ?σss =>
      all_distinct type_atoms K;
      let ps := eval cbv in ps in
      let σss := eval cbv in σss in change (patterns K σ ps σss)
  | |- ?typed ?K ?Γ ?e ?σ =>
      all_distinct type_atoms K; all_distinct term_atoms Γ;
      let e := eval cbv in e in
      let σ := eval cbv in σ in change (typed K Γ e σ); cbv delta [dm'_scheme dm']
  end.

(** A rule that the two systems share. *)
Tactic Notation "rule" uconstr(shared_rule) :=
  lazymatch goal with
  | |- dm _ _ _ _ => refine (dm_shared _ _ _ _ _ _)
  | |- _ => refine (dm'_shared _ _ _ _ _ _ _ _ _)
  end; [computed | refine shared_rule; cbv beta].

Tactic Notation "VAR" uconstr(τs) :=
  lazymatch goal with |- directed _ _ _ ?K ?Γ (Var ?x) ?τ =>
    let n := position x Γ in
    let σ := entry n Γ in
    refine (dm'_var _ _ _ K Γ x σ τ _ _); [look_up | instantiate_at τs]
  end.

Ltac TAUT := refine (dm_taut _ _ _ _ _); look_up.

Ltac CONST :=
  lazymatch goal with |- context [Const ?c] => rule (by_const _ _ _ _ _ c) end.

Tactic Notation "ABS" ident(x) :=
  let L := term_scope in rule (by_abs _ _ _ _ _ L _ _ _ _); any_terms; FOR_ALL x.

Tactic Notation "APP" constr(τ) := rule (by_app _ _ _ _ _ τ _ _ _ _ _).

Tactic Notation "LET" ident(x) ":" constr(σ) :=
  let L := term_scope in
  lazymatch goal with
  | |- dm _ _ _ ((_ :: _) ▷ _) => refine (dm_let _ _ L σ _ _ _ _ _ _); [permitted | |]
  | |- _ => rule (by_let _ _ _ _ _ L σ _ _ _ _ _)
  end; [| any_terms; FOR_ALL x].

Ltac instantiate_each τss :=
  lazymatch τss with
  | [] => refine (Forall2_nil _)
  | ?τs :: ?τss => refine (Forall2_cons _ _ _ _); [instantiate_at τs | instantiate_each τss]
  end.

(** The schemes of the bindings, and the arguments at which each is a part of the result. *)
Tactic Notation "REC" constr(σs) "at" uconstr(τss) :=
  let L := term_scope in
  let τss := constr:(τss : list (list type)) in
  let τ := lazymatch goal with |- dm _ _ _ (_ ▷ ?τ) => τ | |- _ ?τ => τ end in
  let τs := lazymatch σs with [_] => constr:([τ]) | _ => lazymatch τ with TTuple ?τs => τs end end in
  rule (by_rec _ _ _ _ _ L σs τs _ _ _ _ _);
  [split_list; first [discriminate | reflexivity] | instantiate_each τss | any_terms].

Ltac GENERALIZE :=
  let L := type_scope in refine (generalize_at _ _ _ _ L _ _ _ _); [permitted | any_types].

Tactic Notation "GEN" constr(n) :=
  let L := type_scope in
  lazymatch goal with |- dm ?K ?Γ ?e (?κs ▷ ?τ) =>
    let opened := eval cbv in (firstn n κs) in
    let rest := eval cbv in (skipn n κs) in
    refine (dm_gen K Γ L opened rest e τ _ _ _); [permitted | valid_kinds | any_types]
  end.

Tactic Notation "INST" constr(σ) :=
  let L := type_scope in
  refine (dm_inst _ _ σ _ _ _ (more_general_at _ _ L _ _ _) _); [permitted | any_types |].

(** The arguments of the instantiation that INST or PATTERNS has left to show. *)
Tactic Notation "AT" uconstr(τs) := instantiate_at τs.

Tactic Notation "KIND_GC" uconstr(κs) :=
  let L := type_scope in
  lazymatch goal with
  | |- dm _ _ _ _ => refine (dm_kind_gc _ _ L κs _ _ _ _)
  | |- _ => refine (dm'_kind_gc _ _ _ _ L κs _ _ _ _)
  end; [valid_kinds | any_types].

(** ** Primitive forms *)

(** Leaves [primitive] to show, and then each operand. *)
Tactic Notation "FORM" uconstr(τs) := rule (by_form _ _ _ _ _ τs _ _ _ _ _); [| split_list; cbv beta].

Ltac constructor_at c i := lazymatch eval lazy in (constructor_of c i) with Some ?C => C end.

Ltac built υs :=
  lazymatch goal with |- builds ?K ?c ?i ?τs ?τ =>
    let C := constructor_at c i in
    refine (builds_at K c i τs τ υs C eq_refl _ eq_refl eq_refl); all_kinded
  end.

Definition reachable (κs : list kind) (τs : list type) (fields : list nat) : list nat :=
  Nat.iter (length κs) (fun js => nodup PeanoNat.Nat.eq_dec (reached κs τs fields js)) [].

Ltac kept :=
  lazymatch goal with |- keeps ?d ?fields ?old ?new =>
    let C := constructor_at (CData d) 0 in
    let js := eval vm_compute in (reachable (quantifiers (CData d) C) (map snd (operands C)) fields) in
    refine (keeps_at d fields old new js C eq_refl eq_refl _ eq_refl); labels
  end.

(** A form that needs no declaration. *)
Ltac BUILT_IN :=
  constructor;
  lazymatch goal with
  | |- has_kind _ _ _ => kinded
  | |- NoDup _ => refine (numbers_NoDup _ _); computed
  | |- _ => split_list; computed
  end.

Tactic Notation "CONSTRUCT" uconstr(υs) := constructor; built υs.

Ltac fields_at d υs :=
  let C := constructor_at (CData d) 0 in eval cbv in (map (open_type υs) (map snd (operands C))).

(** Reads a field, or assigns to it. *)
Tactic Notation "FIELD" uconstr(υs) :=
  lazymatch goal with
  | |- primitive ?K (Field ?d ?i) [?ρ] ?τ =>
      let τs := fields_at d υs in refine (prim_field K τs d i ρ τ _ eq_refl eq_refl)
  | |- primitive ?K (Assign ?d ?i) [?ρ; ?τ] _ =>
      let τs := fields_at d υs in refine (prim_assign K τs d i ρ τ _ eq_refl eq_refl eq_refl)
  end; built υs.

Tactic Notation "UPDATE" uconstr(υs) :=
  lazymatch goal with |- primitive ?K (Update ?d ?fields) (TData _ ?old :: ?given) (TData _ ?new) =>
    let τs := fields_at d υs in
    refine (prim_update K τs d fields old given new _ eq_refl eq_refl _); [built υs | kept]
  end.

(** ** Matching *)

(** Each leaves [patterns] to show, and then each case. MATCH and TRY leave their term first. *)
Tactic Notation "MATCH" constr(σ) "binding" uconstr(σss) :=
  rule (by_match _ _ _ _ _ σ σss _ _ _ _ _ _); [| | split_list].

Tactic Notation "FUNCTION" "binding" uconstr(σss) :=
  rule (by_cases _ _ _ _ _ σss _ _ _ _ _); [| split_list].

Tactic Notation "TRY" "binding" uconstr(σss) :=
  rule (by_try _ _ _ _ _ σss _ _ _ _ _ _); [| | split_list].

Tactic Notation "PATTERNS" uconstr(κs) :=
  let L := type_scope in
  refine (patterns_at _ _ _ _ L κs _ _ _); [valid_kinds | computed | any_types].

(** The type at which the patterns match. Leaves the instantiation, and then each pattern. *)
Tactic Notation "SCRUTINEE" constr(τ) :=
  refine (ex_intro _ τ (conj _ (conj _ _)));
  [| lazymatch goal with |- has_kind ?K _ ?κ => let κ := eval cbv in κ in change (has_kind K τ κ) end; kinded
   | split_list; cbv beta].

Ltac CASE :=
  let L := term_scope in
  lazymatch goal with
  | |- branch _ _ _ _ (_, None, _) _ => refine (branch_plain _ _ _ _ L _ _ _ _)
  | |- _ => refine (branch_guarded _ _ _ _ L _ _ _ _ _)
  end; any_terms.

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

Ltac P_ANY := refine (match_any _ _ _ _).

Ltac P_CONST :=
  lazymatch goal with
  | |- matches _ _ _ (PConst ?c) _ => refine (match_const _ _ _ c)
  | |- _ => refine (match_range _ _ _ _ _)
  end.

Tactic Notation "P_VAR" uconstr(αs) :=
  lazymatch goal with |- matches ?K ?B ?σs (PVar ?i) ?τ =>
    lazymatch eval lazy in (nth_error σs i) with Some ?σ =>
      refine (match_var K B σs i σ τ eq_refl _); generalised αs
    end
  end.

Tactic Notation "P_FORM" uconstr(τs) :=
  refine (match_form _ _ _ τs _ _ _ _ _ _); [computed | | split_list].

(** Leaves the variable, the pattern, and what the pattern rebuilds. *)
Tactic Notation "P_ALIAS" constr(τ) := refine (match_named _ _ _ τ _ _ _ _ _ _ _); [computed | ..].

Ltac P_OR :=
  refine (match_or _ _ _ _ _ _ (NoDup_Permutation_bis _ _ _) _ _);
  [ refine (numbers_NoDup _ _); computed | exact (le_n _) | labels | .. ].

Ltac R_SAME := refine (rebuild_same _ _ _).
Ltac R_ALIAS := refine (rebuild_alias _ _ _ _ _ _).
Ltac R_OR := refine (rebuild_or _ _ _ _ _ _ _).
Tactic Notation "R_FORM" uconstr(τs) "to" uconstr(τs') :=
  refine (rebuild_form _ τs τs' _ _ _ _ _ _ _ _); [computed | | | split_list].

(** ** Programs *)

Ltac every_element :=
  lazymatch goal with |- Forall ?P ?list =>
    let list := eval cbv in list in change (Forall P list); split_list
  end.

Ltac declaration :=
  lazymatch goal with |- declared ?c ?C =>
    let own := constr:(variance (declaration_of c)) in
    let parameters := constr:(mapi (fun i p => (p, TBound i)) 0 own) in
    let ps := eval vm_compute in (least_positions (quantifiers c C) (parameters ++ held C)) in
    refine (conj _ (conj _ (conj _ (conj _ (conj _ (ex_intro _ (skipn (length own) ps) _))))));
    [computed | every_element; valid_kind | every_element; refine (conj _ _); labels | computed ..]
  end.

(** Leaves the claims. *)
Ltac WELL_FORMED :=
  refine (conj _ (conj _ (conj _ _)));
  [ unfold well_declared; every_element; cbv beta; split_list; declaration
  | every_element; valid_kind
  | every_element; formed
  | ].

Tactic Notation "CLAIM" constr(proof) := refine (conj proof _).
