//! The rules in general, as a page shows them beside a step. They are a reader's summary:
//! K is left out where a rule does not touch it, and the kernel's figures are the law.

use crate::render::tree::Figure;

const fn rule(
    rule: &'static str,
    premises: &'static [&'static str],
    conclusion: &'static str,
) -> Figure {
    Figure { rule, premises, conclusion }
}

const CASE: &str = "∀x̄ ∉ L. Γ, x̄ : Δᵢ ⊢ eᵢ : τ";

#[rustfmt::skip]
pub const FIGURES: &[Figure] = &[
    rule("Var", &["Γ(x) = ∀ᾱ. τ", "τ̄ has the kinds of ᾱ"], "Γ ⊢ x : τ[ᾱ := τ̄]"),
    rule("Taut", &[], "Γ ⊢ x : Γ(x)"),
    rule("Inst", &["Γ ⊢ e : ∀ᾱ. τ", "β̄ ∉ L", "τ̄ has the kinds of ᾱ"], "Γ ⊢ e : ∀β̄. τ[ᾱ := τ̄]"),
    rule("Gen", &["∀ᾱ ∉ L. K, ᾱ :: κ̄; Γ ⊢ e : σ"], "K; Γ ⊢ e : ∀ᾱ :: κ̄. σ"),
    rule("Kind GC", &["∀ᾱ ∉ L. K, ᾱ :: κ̄; Γ ⊢ e : σ"], "K; Γ ⊢ e : σ"),
    rule("Const", &[], "Γ ⊢ c : Tconst(c)"),
    rule("Abs", &["∀x ∉ L. Γ, x : τ ⊢ e : τ′"], "Γ ⊢ λx. e : τ → τ′"),
    rule("App", &["Γ ⊢ e₁ : τ → τ′", "Γ ⊢ e₂ : τ"], "Γ ⊢ e₁ e₂ : τ′"),
    rule("Let", &["Γ ⊢ e₁ : σ, in DM′ by ∀ᾱ ∉ L. Γ ⊢ e₁ : τ₁ with σ = ∀ᾱ. τ₁", "∀x ∉ L. Γ, x : σ ⊢ e₂ : τ"],
        "Γ ⊢ let x = e₁ in e₂ : τ"),
    rule("Rec", &["∀f̄ ∉ L. Γ, f̄ : σ̄ ⊢ eᵢ : σᵢ", "σᵢ ≻ τᵢ"], "Γ ⊢ rec f̄ = ē : τ₁ × … × τₙ"),
    rule("Match", &["Γ ⊢ e : σ", "σ ≻ τ′", "⊢ pᵢ : τ′ binding Δᵢ", CASE], "Γ ⊢ match e with pᵢ → eᵢ : τ"),
    rule("Function", &["⊢ pᵢ : τ′ binding Δᵢ", CASE], "Γ ⊢ function pᵢ → eᵢ : τ′ → τ"),
    rule("Try", &["Γ ⊢ e : τ", "⊢ pᵢ : exn binding Δᵢ", CASE], "Γ ⊢ try e with pᵢ → eᵢ : τ"),
    rule("Item", &["Γ ⊢ e : σ", "σ ≻ τ", "⊢ p : τ"], "Γ ⊢ let p = e"),
    rule("Object", &["K(α) = < mᵢ : τᵢ >", "∀s ∉ L. K; Γ, s : α ⊢ eᵢ : τᵢ"],
        "K; Γ ⊢ object (s) method mᵢ = eᵢ end : α"),
    rule("Send", &["K; Γ ⊢ e : α", "K(α) requires m : ∀ᾱ. τ"], "K; Γ ⊢ e#m : τ[ᾱ := τ̄]"),
    rule("Coerce", &["Γ ⊢ e : τ", "⊢ τ ≤ τ′"], "Γ ⊢ (e :> _) : τ′"),

    rule("Tuple", &["Γ ⊢ eᵢ : τᵢ"], "Γ ⊢ (e₁, …, eₙ) : τ₁ × … × τₙ"),
    rule("Constr", &["Tconst(C) ≻ τ₁, …, τₙ ⇒ τ", "Γ ⊢ eᵢ : τᵢ"], "Γ ⊢ C (e₁, …, eₙ) : τ"),
    rule("Record", &["τ has the fields lᵢ : τᵢ", "Γ ⊢ eᵢ : τᵢ"], "Γ ⊢ {lᵢ = eᵢ} : τ"),
    rule("Update", &["Γ ⊢ e : τ′", "τ has lᵢ : τᵢ, and the other fields of τ′", "Γ ⊢ eᵢ : τᵢ"],
        "Γ ⊢ {e with lᵢ = eᵢ} : τ"),
    rule("Field", &["Γ ⊢ e : τ", "τ has l : τ′"], "Γ ⊢ e.l : τ′"),
    rule("Assign", &["Γ ⊢ e₁ : τ", "τ has mutable l : τ′", "Γ ⊢ e₂ : τ′"], "Γ ⊢ e₁.l ← e₂ : unit"),
    rule("Array", &["Γ ⊢ eᵢ : τ"], "Γ ⊢ [|e₁; …; eₙ|] : τ array"),
    rule("Lazy", &["Γ ⊢ e : τ"], "Γ ⊢ lazy e : τ lazy_t"),
    rule("Raise", &["Γ ⊢ e : exn"], "Γ ⊢ raise e : τ"),
    rule("If", &["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : τ", "Γ ⊢ e₃ : τ, or else τ = unit"],
        "Γ ⊢ if e₁ then e₂ else e₃ : τ"),
    rule("And", &["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : bool"], "Γ ⊢ e₁ && e₂ : bool"),
    rule("Or", &["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : bool"], "Γ ⊢ e₁ || e₂ : bool"),
    rule("Seq", &["Γ ⊢ e₁ : τ₁", "Γ ⊢ e₂ : τ₂"], "Γ ⊢ e₁; e₂ : τ₂"),
    rule("While", &["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : τ"], "Γ ⊢ while e₁ do e₂ done : unit"),
    rule("For", &["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int", "Γ ⊢ λi. e : int → τ"],
        "Γ ⊢ for i = e₁ to e₂ do e done : unit"),
    rule("Assert", &["Γ ⊢ e : bool"], "Γ ⊢ assert e : unit, and Γ ⊢ assert false : τ"),
    rule("LetExn", &["Γ ⊢ e : τ"], "Γ ⊢ let exception E in e : τ"),
    rule("Tag", &["K; Γ ⊢ e : τ", "K(α) requires `A of τ"], "K; Γ ⊢ `A e : α"),
    rule("Get", &["K; Γ ⊢ e : α", "K(α) requires l : τ"], "K; Γ ⊢ e.l : τ"),

    rule("P-Any", &[], "⊢ _ : τ"),
    rule("P-Var", &["σ opens to τ"], "⊢ x : τ binding x : σ"),
    rule("P-Const", &[], "⊢ c : Tconst(c)"),
    rule("P-Form", &["Tconst(c) ≻ τ₁, …, τₙ ⇒ τ", "⊢ pᵢ : τᵢ"], "⊢ c (p₁, …, pₙ) : τ"),
    rule("P-Alias", &["⊢ p : τ", "⊢ p ⇝ τ′", "σ opens to τ′"], "⊢ p as x : τ binding x : σ"),
    rule("P-Or", &["⊢ p₁ : τ binding Δ", "⊢ p₂ : τ binding Δ"], "⊢ p₁ | p₂ : τ binding Δ"),
    rule("P-Same", &["p matched at τ"], "⊢ p ⇝ τ"),

    rule("Equal", &[], "⊢ τ ≤ τ"),
    rule("Tconstr", &["τᵢ ≤ τᵢ′, τᵢ′ ≤ τᵢ or τᵢ = τᵢ′, by the variance of t"], "⊢ τ̄ t ≤ τ̄′ t"),
    rule("Private", &["type ᾱ t = private τ", "⊢ τ[ᾱ := τ̄] ≤ τ′"], "⊢ τ̄ t ≤ τ′"),
    rule("Variant", &["β requires each tag l that α allows", "⊢ α.l ≤ β.l"], "⊢ α ≤ β"),
    rule("Methods", &["α requires each method m that β allows", "⊢ α.m ≤ β.m"], "⊢ α ≤ β"),
    rule("Recursion", &["a Variant or Methods step below concludes α ≤ β"], "⊢ α ≤ β"),
    rule("Poly", &["∀β̄ ∉ L. ⊢ τ[ᾱ := τ̄] ≤ τ′"], "⊢ ∀ᾱ. τ ≤ ∀β̄. τ′"),
    rule("InstPoly", &["⊢ τ[ᾱ := τ̄] ≤ τ′"], "⊢ ∀ᾱ. τ ≤ τ′"),
];
