(** * The verified checker, and its theorem *)

From Tycert Require Export StepsSound Shape.

Definition check_program (c : certificate) (t : tables) (p : program) : bool :=
  let Δ := signature_of p in
  let K := assumed_kinds p in
  let start := Context K [] (assumed p) (above 0 (kenv_atoms K ++ env_atoms (assumed p))) (N.of_nat (length (assumed p))) in
  terms <- as_table (term_rows c) ;? patterns <- as_table (pattern_rows c) ;?
  steps <- as_table (step_rows c) ;? pattern_steps <- as_table (pattern_step_rows c) ;?
  rows_ok c t && derivations_ok c t terms patterns steps pattern_steps &&
  is_well_declared && are_valid 0 (map snd K) && forallb is_well_formed (map snd (assumed p)) &&
  check_items (is_dm c) t steps pattern_steps (length (pattern_step_rows c)) (length (step_rows c))
              start (item_rows c) (items p).

Definition verify (c : certificate) : bool :=
  t <- read_tables c ;? p <- read_program t c ;? check_program c t p.

Theorem verify_sound c : verify c = true -> exists p, stated c = Some p /\ derivable p.
Proof.
  unfold verify, stated. destruct (read_tables c) as [t|]; [|easy].
  destruct (read_program t c) as [p|]; [|easy].
  unfold check_program. intros H. passed. exists p. split; auto. set (Δ := signature_of p) in *.
  assert (WD : well_declared) by now apply is_well_declared_sound.
  assert (D : well_typed dm (assumed_kinds p) (assumed p) (items p)).
  { repeat split; auto using are_valid_sound.
    - apply Forall_forall. intros σ I. eapply is_well_formed_sound, forallb_forall, I. assumption.
    - match goal with H : check_items _ _ _ _ _ _ _ _ _ = true |- _ => eapply (check_items_sound WD) in H;
        [exact H|] end.
      destruct (above_bounds (kenv_atoms (assumed_kinds p) ++ env_atoms (assumed p)) 0) as [_ []%bounds_app].
      now split; simpl. }
  split; auto. destruct D as (_ & ? & ? & D). repeat split; auto. revert D. now apply claims_mono, dm'_complete.
Qed.

(** A group for which the kernel's value restriction is wider than the rules'. The driver gives no
    verdict when it cannot verify a certificate that has one. *)
Definition has_mixed_group (c : certificate) : bool :=
  t <- read_tables c ;? p <- read_program t c ;?
  let Δ := signature_of p in
  stateful && existsb (fun row =>
    match row with
    | ERec ((_ :: _ :: _) as bindings) =>
        es <- traverse (term_table t) (map snd bindings) ;? negb (separable (map fst bindings) es)
    | _ => false
    end) (term_rows c).
