(** * No statement is empty

    Programs that have a type and run, programs that go wrong and so have none, and the reason why
    preservation is stated for ground types. *)

From Tycert Require Import Embedding Verify.

Definition one := Const (LInt 1).
Definition identity := Abs (Bound 0).
Definition tag_A := Kind Ksum [0] (Some [0]) [(0, TBase Int)].

(** [type 'a ref = { mutable contents : 'a }], [type 'a option = None | Some of 'a], and
    [type 'a t = { f : 'a -> [ `A of int ] }]. *)
Definition ocaml : signature :=
  Signature true
    [ Data [Weak] [Holding [] [(true, TBound 0)]];
      Data [Strict] [Holding [] []; Holding [] [(false, TBound 0)]];
      Data [Weak] [Holding [tag_A] [(false, TBound 0 --> TBound 1)]] ] [].
#[local] Existing Instance ocaml.

Lemma ocaml_declared : well_declared.
Proof. now apply is_well_declared_sound. Qed.

Ltac one_atom := intros [|? [|]] [[=] _].
Ltac variable τs :=
  eapply dm'_var; [split; [simpl; now rewrite N.eqb_refl | now apply is_well_formed_sound]
                  | now apply (instantiate_sound _ _ τs)].
Ltac form υs :=
  apply dm'_shared; [reflexivity|]; eapply by_form;
  [now apply (as_expression_sound _ _ 0 υs) | repeat apply Forall2_cons; try apply Forall2_nil].
Ltac for_all := apply generalize_at with []; [now apply is_allowed_sound | one_atom].

Lemma identity_typed K Γ τ : closed 0 τ -> dm' K Γ identity (τ --> τ).
Proof.
  intros C. apply dm'_shared; [apply proper_one, closed_parts; simpl; intuition now subst|].
  apply by_abs with []. one_atom. eapply dm'_var, instance_type.
  split; [simpl; now rewrite N.eqb_refl | now apply (allowed_type one), proper_one].
Qed.

(** [let id = fun x -> x in id id 1] *)
Definition twice := LetIn identity (App (App (Bound 0) (Bound 0)) one).

Lemma twice_runs : dm' [] [] twice (TBase Int) /\ run 3 [] twice = Some ([], one).
Proof.
  split; [|reflexivity]. apply dm'_shared, (by_let _ _ _ _ _ [] ([Any] ▷ TBound 0 --> TBound 0)); [easy | |].
  - for_all. now apply identity_typed.
  - one_atom. apply dm'_shared, by_app with (TBase Int);
      [easy | | now apply dm'_shared, (by_const _ _ _ _ _ (LInt 1))].
    apply dm'_shared, by_app with (TBase Int --> TBase Int);
      [easy | variable [TBase Int --> TBase Int] | variable [TBase Int]].
Qed.

(** [(fun _ -> None) 1] is expansive, and the relaxed restriction generalises it. *)
Definition computed_none := App (Abs (Form (Constructor 1 0) [])) one.

Lemma relaxed : nonexpansive computed_none =
  false /\ dm'_scheme [] [] computed_none ([Any] ▷ TData 1 [TBound 0]).
Proof.
  split; [reflexivity|]. for_all.
  apply dm'_shared, by_app with (TBase Int); [easy | | now apply dm'_shared, (by_const _ _ _ _ _ (LInt 1))].
  apply dm'_shared, by_abs with []; [easy|]. one_atom. form [TVar a].
Qed.

(** [rec x. x] *)
Definition knot := Rec [false] [Bound 0].

Lemma knot_fails : dm' [] [] knot (TBase Int) /\ run 5 [] knot = Some ([Pending], fail TooEarly).
Proof.
  split; [|reflexivity].
  apply dm'_shared, (by_rec _ _ _ _ _ [] [[] ▷ TBase Int] [TBase Int]); auto using instance_type; [easy|].
  one_atom. constructor; [|constructor]. apply generalize_type; [easy | variable (@nil type)].
Qed.

Lemma untypable e : goes_wrong e -> goes_wrong e /\ forall σ, ~ dm [] [] e σ.
Proof. intros W. split; auto. intros σ D. exact (term_soundness ocaml_declared [] e σ (Forall_nil _) D W). Qed.

Lemma number_is_no_function : goes_wrong (App one one) /\ forall σ, ~ dm [] [] (App one one) σ.
Proof. apply untypable. now exists 0, [], (App one one). Qed.

(** [let r = ref (fun x -> x) in r := (fun f -> f 1); !r 1] *)
Definition polymorphic_reference :=
  LetIn (Form (Constructor 0 0) [identity])
        (Form Sequence [Form (Assign 0 0) [Bound 0; Abs (App (Bound 0) one)];
                        App (Form (Field 0 0) [Bound 0]) one]).

Lemma reference_goes_wrong : goes_wrong polymorphic_reference /\ forall σ, ~ dm [] [] polymorphic_reference σ.
Proof. apply untypable. exists 9. do 2 eexists. split; [vm_compute; reflexivity | easy]. Qed.

(** [{ f = fun x -> x }.f] goes in at one atom of an exact kind, and comes out at another. *)
Definition two_atoms : kenv := [(0%N, tag_A); (1%N, tag_A)].
Definition hidden_identity := Form (Field 2 0) [Form (Constructor 2 0) [identity]].

Lemma variable_type K Γ e τ :
  dm' K Γ e τ -> forall x α, e = Var x -> lookup x Γ = Some ([] ▷ TVar α) -> τ = TVar α.
Proof.
  induction 1 as [? ? ? ? ? ? [E _] (τs & _ & ->) | ? ? ? ? ? _ [] | ? ? L κs ? ? _ _ IH]; try easy.
  - intros ? α [= <-]. rewrite E. now intros [= ->].
  - pick αs outside L of (length κs). eauto.
Qed.

Lemma identity_type K Γ e τ : dm' K Γ e τ -> forall α b, e = identity -> τ = TVar α --> b -> b = TVar α.
Proof.
  induction 1 as [| ? ? ? ? ? _ S | ? ? L κs ? ? _ _ IH]; [easy | | pick αs outside L of (length κs); eauto].
  intros α b -> ->. inversion_clear S as [|L ? ? ? premise| | | | | | |].
  destruct (some_row L 1) as [[|x [|]] F]; try now destruct F.
  apply (variable_type _ _ _ _ (premise _ F) x); auto. simpl. now rewrite N.eqb_refl.
Qed.

Lemma rules_not_preserved :
  dm' two_atoms [] hidden_identity (TVar 0%N --> TVar 1%N) /\ run 2 [] hidden_identity = Some ([], identity) /\
  ~ dm' two_atoms [] identity (TVar 0%N --> TVar 1%N).
Proof.
  split; [|split; [reflexivity | intros D; discriminate (identity_type _ _ _ _ D _ _ eq_refl eq_refl)]].
  form [TVar 0%N; TVar 1%N]. form [TVar 0%N; TVar 0%N]. now apply identity_typed.
Qed.

(** The certificate of [1 : τ], for a base type τ. *)
Definition one_is (b : base) : certificate :=
  Build_certificate false true [] [] [] [] [] [RCon (CBase b) []] [] [] [] [] [EConst (LInt 1)] []
    [Build_step_row ByConst 0%N (Mono 0%N) []]
    [Build_item_row Nothing 0%N (Build_claim_row (Mono 0%N) None) 0%N].
