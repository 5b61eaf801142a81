(** * Induction on derivations

    The premises of the shared rules stand inside lists, where Coq's own principles do not look.
    These principles give the shared rule again, with the property in place of each premise. *)

From Tycert Require Export Positions.

Lemma pattern_induction (P : pattern -> Prop) :
  P PAny -> (forall i, P (PVar i)) -> (forall c, P (PConst c)) -> (forall a b, P (PRange a b)) ->
  (forall f ps, (forall p, In p ps -> P p) -> P (PForm f ps)) ->
  (forall p i, P p -> P (PAlias p i)) -> (forall p q, P p -> P q -> P (POr p q)) -> forall p, P p.
Proof.
  intros any var const range node alias or. fix IH 1.
  intros [| | | |f ps| |];
    [apply any | apply var | apply const | apply range | apply node | apply alias | apply or];
    try apply IH.
  apply Forall_forall. induction ps; constructor; [apply IH | assumption].
Qed.

Ltac by_pattern p :=
  induction p as [| i | c | low high | f ps IH | p i IH | p q IHp IHq] using pattern_induction.

Section Induction.
Context {Δ : signature}.

Definition implies {X} (J J' : judgement X) := forall K Γ e x, J K Γ e x -> J' K Γ e x.

(** These three are transparent, so that Coq sees which premises they are applied to. *)
Definition branch_mono {has has'} (F : implies has has') K Γ τ c σs :
  branch has K Γ τ c σs -> branch has' K Γ τ c σs.
Proof. intros [L p guard e ? G B]. apply branch_at with L; intros; apply F; eauto. Defined.

Definition generalize_mono {has has'} (F : implies has has') : implies (generalize has) (generalize has').
Proof. intros K Γ e σ [L κs τ A H]. apply generalize_at with L; auto. Defined.

Definition shared_mono {has under claim has' under' claim'}
  (H : implies has has') (U : implies under under') (C : implies claim claim') :
  implies (shared has under claim) (shared has' under' claim').
Proof.
  intros K Γ e τ [ | L | υ | L σ | L σs τs ? ? ? ? premise | τs ? ? ? ? premise
                 | σ σss ? ? ? ? shape premise | σss ? ? ? shape premise | σss ? ? ? ? shape premise];
    [ apply by_const | apply by_abs with L | apply by_app with υ | apply by_let with L σ
    | apply by_rec with L σs | apply by_form with τs | apply by_match with σ σss
    | apply by_cases with σss | apply by_try with σss ]; auto.
  3-5: clear shape; induction premise as [|? ? ? ? first]; constructor;
    [exact (branch_mono H _ _ _ _ _ first) | assumption].
  - intros fs F. specialize (premise fs F). revert premise. generalize (bind fs σs Γ).
    clear - C. intros Γ. induction 1; constructor; auto.
  - clear - H premise. induction premise; constructor; auto.
Defined.

Lemma directed_induction binder other (P : bool -> judgement type) :
  (forall here K Γ x σ τ, assumes Γ x σ -> instance K σ τ -> P here K Γ (Var x) τ) ->
  (forall here K Γ e τ, proper 0 [τ] ->
     shared (P other) (P binder) (generalize (P binder)) K Γ e τ -> P here K Γ e τ) ->
  (forall K Γ L κs e τ, valid_row κs ->
     (forall αs, fresh L (length κs) αs -> P other (kinding αs κs ++ K) Γ e τ) -> P true K Γ e τ) ->
  forall here, implies (directed binder other here) (P here).
Proof.
  intros var rule gc. unfold implies. fix IH 6.
  intros here K Γ e τ [? ? ? ? σ | ? ? ? ? ? C S | ? ? L κs ? ? V premise].
  - now apply var with σ.
  - apply rule; [exact C|].
    exact (shared_mono (IH other) (IH binder) (generalize_mono (IH binder)) _ _ _ _ S).
  - apply gc with L κs; [exact V|]. intros αs F. exact (IH _ _ _ _ _ (premise αs F)).
Qed.

Definition at_types (J : judgement scheme) : judgement type := fun K Γ e τ => J K Γ e ([] ▷ τ).

Lemma dm_induction (P : judgement scheme) :
  (forall K Γ x σ, assumes Γ x σ -> P K Γ (Var x) σ) ->
  (forall K Γ σ e σ', allowed e σ' -> more_general K σ σ' -> P K Γ e σ -> P K Γ e σ') ->
  (forall K Γ L κs κs' e τ, allowed e ((κs ++ κs') ▷ τ) -> valid_row κs ->
     (forall αs, fresh L (length κs) αs ->
        P (kinding αs κs ++ K) Γ e (kinds_at αs κs' ▷ type_at αs τ)) ->
     P K Γ e ((κs ++ κs') ▷ τ)) ->
  (forall K Γ L σ e1 e2 σ', allowed (LetIn e1 e2) σ' -> P K Γ e1 σ ->
     (forall xs, fresh L 1 xs -> P K (bind xs [σ] Γ) (term_at xs e2) σ') -> P K Γ (LetIn e1 e2) σ') ->
  (forall K Γ e τ, proper 0 [τ] -> shared (at_types P) (at_types P) P K Γ e τ -> P K Γ e ([] ▷ τ)) ->
  (forall K Γ L κs e σ, valid_row κs ->
     (forall αs, fresh L (length κs) αs -> P (kinding αs κs ++ K) Γ e σ) -> P K Γ e σ) ->
  implies dm P.
Proof.
  intros taut inst gen let_in rule gc. unfold implies. fix IH 5.
  intros K Γ e σ [| ? ? σ0 ? ? A M D | ? ? L ? ? ? ? A V premise | ? ? L σ0 ? ? ? A D premise
                  | ? ? ? ? C S | ? ? L κs ? ? V premise].
  - now apply taut.
  - exact (inst _ _ _ _ _ A M (IH _ _ _ _ D)).
  - exact (gen _ _ L _ _ _ _ A V (fun αs F => IH _ _ _ _ (premise αs F))).
  - exact (let_in _ _ L _ _ _ _ A (IH _ _ _ _ D) (fun xs F => IH _ _ _ _ (premise xs F))).
  - apply rule; [exact C|].
    exact (@shared_mono _ _ _ (at_types P) (at_types P) P (fun K Γ e τ => IH K Γ e ([] ▷ τ))
             (fun K Γ e τ => IH K Γ e ([] ▷ τ)) IH _ _ _ _ S).
  - exact (gc _ _ L _ _ _ V (fun αs F => IH _ _ _ _ (premise αs F))).
Qed.

(** Allowing Kind GC in more places loses no derivation. *)
Lemma directed_here binder other here : implies (directed binder other false) (directed binder other here).
Proof. intros K Γ e τ D. inv D; [eapply dm'_var | apply dm'_shared]; eauto. Qed.

Lemma directed_proper binder other here K Γ e τ : directed binder other here K Γ e τ -> proper 0 [τ].
Proof.
  apply (directed_induction binder other (fun _ _ _ _ τ => proper 0 [τ])); auto.
  - intros ? ? ? ? ? ? []. eauto using instance_proper.
  - intros ? ? L κs ? ? _ IH. pick αs outside L of (length κs). eauto.
Qed.
End Induction.

(** Names the parts of each shared rule. *)
Ltac by_rule S :=
  destruct S as [ c | L e τ τ' premise | υ e1 e2 τ function argument | L σ e1 e2 τ bound premise
                | L σs τs flags es annotated instances premise | τs f es τ form premise
                | σ σss e cs τ bound shape premise | σss cs τ τ' shape premise
                | σss e cs τ bound shape premise ].
