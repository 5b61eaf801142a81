//! Polymorphic fields, locally abstract types and GADTs.

use tycert::{ErrorClass, Options};

use super::{certified, table};

#[test]
fn polymorphic_fields() {
    table(include_str!("cases/fields.txt"));
}

#[test]
fn equations_and_existential_types() {
    table(include_str!("cases/gadts.txt"));
}

#[test]
fn each_construct_under_an_equation() {
    table(include_str!("cases/equations.txt"));
}

/// OCaml accepts each of these.
#[test]
fn what_the_kernel_cannot_check_is_declined_by_name() {
    for (program, construct) in [
        (
            "type _ t = P : 'a -> ('a * int) t let P x = P []",
            "a GADT pattern that binds a variable at a polymorphic index",
        ),
        (
            "type 'a box = Box of [ `A of 'a ] type t = T : 'a box -> t let f (T (Box _)) = 0",
            "a pattern for a variant or object type that mentions an existential type",
        ),
        (
            "type (_, _) eq = Refl : ('a, 'a) eq \
             let wrap x = `A x let f (type a) (Refl : (a, int) eq) (x : a) = ignore [ wrap x; wrap 1 ]",
            "an equation inside open variant or object types",
        ),
        (
            "type (_, _) eq = Refl : ('a, 'a) eq type 'a t \
             let f : type a b. (a t, b t) eq -> a -> b = fun Refl x -> x",
            "an equality of types that the kernel cannot derive from the patterns",
        ),
    ] {
        let error = certified(program, &Options::default()).unwrap_err();
        assert_eq!((error.class(), error.message()), (ErrorClass::Declined, construct));
    }
}
