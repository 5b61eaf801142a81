(** * Forms, patterns and claims of the rules, at a ground instance *)

From Tycert Require Export Structural Induction.

Section Instances.
Context {Δ : signature} (WD : well_declared).
Variable Σ : typing.

Lemma alike_sub gs gs' : alike gs gs' -> Forall2 sub gs' gs.
Proof. induction 1; constructor; tauto. Qed.

Lemma alike_at ρ gs τs i τ : alike gs (map (den ρ []) τs) -> nth_error τs i = Some τ ->
  exists g, nth_error gs i = Some g /\ g ≈ den ρ [] τ.
Proof. intros H E. exact (Forall2_right _ _ _ _ _ H (map_nth_error _ _ _ E)). Qed.

Definition signed ρ f τs τ :=
  exists gs b, signs Σ f gs b /\ Forall2 sub (map (den ρ []) τs) gs /\ b ≤ den ρ [] τ.

Lemma update_signed ρ K τs d fields old given new : models ρ K ->
  builds K (CData d) 0 τs (TData d new) -> record d -> select fields τs = map Some given ->
  keeps d fields old new -> signed ρ (Update d fields) (TData d old :: given) (TData d new).
Proof.
  intros M built one selected [js C found L reach same].
  destruct (builds_holds WD _ _ _ _ _ _ M built) as (gs & H & like).
  destruct (builds_inv _ _ _ _ _ _ M built) as (C' & β & found' & S & Lβ & [= Enew] & Eτs).
  replace C' with C in * by congruence.
  assert (changed : exists hs,
    Forall2 (fun i g => nth_error gs i = Some g) fields hs /\ Forall2 sub (map (den ρ []) given) hs).
  { clear - selected like. revert given selected. induction fields as [|i fields IH]; intros [|τ given] [= ];
      [exists []; simpl; auto | destruct (IH given) as (hs & ? & ?); auto].
    destruct (alike_at _ _ _ i τ like) as (g & ? & _ & ?); auto. exists (g :: hs). simpl. auto. }
  destruct changed as (hs & ? & ?). exists (den ρ [] (TData d old) :: hs), (den ρ [] (TData d new)).
  split; [|simpl; auto]. rewrite Eτs in like.
  apply sign_update with (fields_of C (map (den ρ []) old)) gs; auto.
  - constructor; auto. now rewrite map_length.
  - rewrite (Forall2_length _ _ _ like). unfold fields_of. now rewrite !map_length.
  - intros i a b other (τ & Eτ & ->)%nth_error_map_inv Eb.
    destruct (Forall2_at _ _ _ _ _ _ like Eb (map_nth_error _ _ _ Eτ)).
    enough (den nowhere (solve_row (map (den ρ []) old) (hidden C) nowhere) τ ≈ den ρ β τ) as []
      by (split; now apply sub_trans with (den ρ β τ)).
    apply (fields_agree (among js)) with (CData d); eauto 2 using constructor_declared, nth_error_In.
    + now rewrite map_length.
    + intros j I%among_In ?. rewrite <- (nth_firstn β Bot _ _ H4), <- Enew.
      pose proof (proj1 map_ext_in_iff same j I) as E.
      now rewrite <- !nth_default_eq; unfold nth_default; rewrite !nth_error_map, E.
    + intros j υ k I%among_In ? ?. apply among_In, reach, in_or_app. right. do 2 (eapply in_flat; eauto).
    + intros j I. apply among_In, reach, in_or_app. left. apply in_concat. exists (indices τ). split; auto.
      apply In_mapi. exists i, τ. split; auto. destruct (among fields i) eqn:A; auto. now apply among_In in A.
Qed.

Lemma primitive_signed ρ K f τs τ : models ρ K -> primitive K f τs τ -> signed ρ f τs τ.
Proof.
  intros M P. destruct (makes_block f) eqn:data.
  { destruct (primitive_holds WD _ _ _ _ _ M P data) as (gs & ? & ?). eexists gs, _.
    eauto using sign_data, alike_sub. }
  destruct P as [| | | |τs d i r τ built one E|τs d i r τ built one E| | | | |l τ α kinded| | | | | | | | | |
    |];
    try easy.
  2, 3: destruct (builds_holds WD _ _ _ _ _ _ M built) as (gs & H' & like),
    (alike_at _ _ _ _ _ like E) as (g & ? & ? & ?).
  all: try (eexists _, _; split; [|split; [apply Forall2_same; auto | apply sub_refl]]; simpl; now constructor).
  - eexists _, _. split; [eapply sign_field; eauto | simpl; auto].
  - eexists _, _. split; [eapply sign_assign; eauto | simpl; auto].
  - eauto using update_signed.
  - destruct (has_kind_satisfies _ _ _ _ M kinded) as (ls & T & E & low & _ & same).
    assert (In l ls) by auto with datatypes.
    eexists _, _. split; [eapply sign_get; eauto | split; [simpl; auto | apply same; simpl; auto]].
Qed.

(** ** Patterns *)

(** A solution for some variables of [B], whose kinds mention no other, extends to all of [B]. *)
Lemma extend_solution ρ K βs κs αs β own :
  let B := kinding βs κs in
  valid_row κs -> models ρ K -> fresh (kenv_atoms K) (length κs) βs ->
  fresh (row_atoms own) (length κs) βs -> NoDup αs -> solves ρ β own ->
  Forall2 (fun α κ => exists κ', In (α, κ') B /\ entails κ κ' /\ entails κ' κ) αs (kinds_at αs own) ->
  exists ρ', (models ρ' (B ++ K) /\ forall α, ~ In α βs -> ρ' α = ρ α) /\
             forall τ, fresh (atoms τ) (length κs) βs -> den ρ' [] (type_at αs τ) = den ρ β τ.
Proof.
  intros B V M FK Fown distinct S H.
  assert (domain : map fst B = βs) by (apply kinding_domain; eauto).
  assert (L : length αs = length β).
  { rewrite (Forall2_length _ _ _ H), (Forall2_length _ _ _ S). apply open_kinds_length. }
  set (kind_of α := if in_dec N.eq_dec α αs then None else lookup α B).
  set (ρ' := solve_atoms kind_of (update αs β ρ)).
  assert (outside : forall α, ~ In α βs -> ρ' α = ρ α).
  { intros α N. unfold ρ', solve_atoms, kind_of. destruct (in_dec _ _ _) as [I|].
    - destruct (Forall2_In _ _ _ _ H I) as (_ & _ & κ & I'%(in_map fst) & _). now rewrite domain in I'.
    - rewrite lookup_outside by now rewrite domain. now apply update_other. }
  assert (row : map ρ' αs = β).
  { rewrite <- (update_row αs β ρ) by auto. apply map_ext_in. intros α I.
    unfold ρ', solve_atoms, kind_of. now destruct (in_dec _ _ _). }
  assert (opened : forall τ, fresh (atoms τ) (length κs) βs -> den ρ' [] (type_at αs τ) = den ρ β τ).
  { intros τ F. unfold type_at. rewrite den_open, map_map. simpl. fold (map ρ' αs).
    change (fun x => ρ' x) with ρ'. rewrite row. apply den_ext. eauto using fresh_outside. }
  exists ρ'. repeat split; auto. intros α κ. rewrite lookup_app. destruct (lookup α B) eqn:E.
  - intros [= ->]. destruct (in_dec N.eq_dec α αs) as [[i Eα]%In_nth_error | N].
    + destruct (Forall2_left _ _ _ _ _ H Eα) as (? & (κ0 & Eκ & ->)%nth_error_map_inv & κ' & I & stronger & _).
      apply In_lookup in I; [|rewrite domain; eauto]. replace κ with κ' by congruence.
      eapply satisfies_entails, stronger. apply satisfies_map, satisfies_ext with (den ρ β).
      * apply (Forall2_at _ _ _ i _ _ S); auto. rewrite <- row. now apply map_nth_error.
      * intros. symmetry. eauto using fresh_entry, nth_error_In.
    + apply solve_atoms_satisfies; [unfold kind_of; now destruct (in_dec _ _ _)|].
      apply lookup_In, (in_map snd) in E. revert E. apply Forall_forall, valid_kinding; eauto.
  - apply (models_ext _ _ _ M). intros. symmetry. eauto using fresh_outside.
Qed.

Lemma patterns_bind ρ K σ ps σss : models ρ K -> patterns K σ ps σss ->
  Forall2 (fun p σs => binds (meaning ρ σ) p (map (meaning ρ) σs)) ps σss.
Proof.
  intros M [L κs V numbered premise].
  pick βs outside (L ++ kenv_atoms K ++ scheme_atoms σ ++ flat_map schemes_atoms σss) of (length κs).
  destruct (premise βs) as (τ & I & _ & each); auto.
  destruct (extend_solution ρ K βs κs [] [] []) as (ρ0 & first & _); try apply Forall2_nil;
    auto using NoDup_nil.
  { repeat split; eauto. }
  apply Forall2_pointwise; [exact (Forall2_length _ _ _ each)|]. intros j p σs Ep Eσs.
  apply (binds_at _ _ _ _ _ _ _ (fun ρ' => models ρ' (kinding βs κs ++ K) /\ forall α, ~ In α βs ->
    ρ' α = ρ α) ρ0
           (Forall2_at _ _ _ _ _ _ each Ep Eσs)); auto.
  - apply (map_nth_error variables) in Ep. rewrite numbered, nth_error_map, Eσs in Ep.
    rewrite map_length. now inv Ep.
  - intros ρ' [M' same]. split; auto. apply (meaning_ext ρ'); eauto using instance_meaning, fresh_outside.
  - intros i σ' υ g E (αs & distinct & -> & own). rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ E)).
    intros (β & S & ->).
    assert (fresh (scheme_atoms σ') (length κs) βs) as [? ?]%fresh_app.
    { eapply fresh_member, nth_error_In, E. eapply (fresh_member schemes_atoms), nth_error_In, Eσs. auto. }
    destruct (extend_solution ρ K βs κs αs β (kinds σ')) as (ρ' & ? & opened); auto.
    exists ρ'. now rewrite opened.
Qed.

(** ** Claims *)

(** A typing of a group, in which each binding that is not polymorphic has one type. *)
Definition grouped Γ flags es As gs :=
  Forall2 (general Σ (rev As ++ Γ)) es As /\ members As gs /\
  forall j g, nth j flags true = false -> nth j As no_type g -> g = nth j gs Bot.

Definition sharply Γ e g :=
  typed Σ Γ e g /\ forall flags es, e = Rec flags es ->
    exists As gs, grouped Γ flags es As gs /\ g = gbundle gs.

(** The value restriction: one evaluation serves for every instance of the scheme. *)
Theorem claim_general ρ Γ e σ : allowed e σ ->
  (forall β, solves ρ β (kinds σ) -> sharply Γ e (den ρ β (body σ))) -> general Σ Γ e (meaning ρ σ).
Proof.
  destruct σ as [κs τ]. intros [[V _] R] H. simpl in *. set (β0 := solve_row [] κs ρ).
  assert (S0 : solves ρ β0 κs) by exact (solve_row_solves _ [] _ _ V).
  destruct (generalisable e) eqn:N.
  { eapply general_all; [auto | apply H, S0 | intros g (β & S & ->); now apply H]. }
  destruct R as [? | (ps & strict & placed)]; [congruence|]. simpl in placed.
  assert (least : forall β υ, solves ρ β κs -> In (Strict, υ) (computed e τ) -> den ρ β0 υ ≤ den ρ β υ).
  { intros β υ S. apply (least_solution ρ ps [] κs β _ placed S); [easy|]. intros i κ I%nth_error_In. right.
    split.
    - simpl. rewrite forallb_forall in strict.
      destruct (nth_in_or_default i ps Absent) as [W%strict | ->]; [|easy]. now destruct (nth i ps Absent).
    - eapply Forall_forall in I; [|exact V]. destruct κ; auto. destruct I as (_ & _ & _ & [-> _]); auto.
      unfold generalisable in N. now destruct stateful. }
  destruct (computed_cases e τ) as [E | (flags & es & τs & -> & -> & [several%Nat.ltb_lt mono]%andb_prop & E)];
    rewrite E in least.
  { eapply general_least; [apply H, S0|]. intros g (β & S & ->). auto with datatypes. }
  assert (group : forall β, solves ρ β κs -> exists As, grouped Γ flags es As (map (den ρ β) τs)).
  { intros β S. destruct (proj2 (H β S) _ _ eq_refl) as (As & gs & G & E'). exists As.
    pose proof G as (L%Forall2_length & L'%Forall2_length & _).
    destruct gs as [|? []]; simpl in *; try lia. now injection E' as ->. }
  destruct (group _ S0) as (As0 & G0).
  destruct (group_union Σ Γ es (fun As => exists β, solves ρ β κs /\ grouped Γ flags es As (map (den ρ β) τs))
              As0 (map (den ρ β0) τs)) as (Us & T & all);
                [eauto | apply G0 | now intros As (? & _ & ? & _) | |].
  - intros j e Ej. rewrite all_mapi in mono. specialize (mono _ _ Ej). unfold generalisable.
    destruct (nonexpansive e) eqn:Ne; [left; apply orb_true_r | right]. apply negb_true_iff in mono.
    intros As g (β & S & _ & _ & one) ->%one; auto. destruct (nth_error τs j) as [υ|] eqn:Eυ.
    + rewrite !(nth_error_nth _ _ _ (map_nth_error _ _ _ Eυ)). apply least, In_mapi; auto. exists j, υ.
      now rewrite (nth_error_nth _ _ _ (map_nth_error _ _ _ Ej)), Ne.
    + apply nth_error_None in Eυ. now rewrite !nth_overflow by now rewrite map_length.
  - apply general_rec with Us (map (den ρ β0) τs); auto; [apply (all As0); [eauto | apply G0]|].
    intros g (β & S & ->). destruct (group _ S) as (As & G). exists (map (den ρ β) τs).
    split; [apply (all As); [eauto | apply G]|]. destruct G as (L%Forall2_length & L'%Forall2_length & _).
    destruct τs as [|? []]; simpl in *; auto. lia.
Qed.
End Instances.
