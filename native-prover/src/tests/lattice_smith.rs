//! False Smith forms over ZZ, each with a commitment that only one check can tell from a true one.

use polycert_core::Verdict;

use super::lattice_forgeries::{I, OFFER, factors, fails, gives, minor};

#[test]
fn factors_with_the_right_product_fail() {
    // The helpers are the quotients of the chain, no pivots, the kind of proof, M, W, Q and Q'.
    let twos = "[[2, 0], [0, 2]]";
    let whole = minor(4, "1", [I, I]);
    gives(
        Verdict::Accepted,
        "smith",
        twos,
        factors("2,2"),
        &format!("1x0 0 0 {I} {I} {I} 0,0;0,0 {whole}"),
    );
    fails(
        "smith",
        twos,
        factors("1,4"),
        &format!("1x0 0 0 1;0 1,0 0;0 0 {whole}"),
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        twos,
        factors("1,4"),
        &format!("1x0 0 0 2;0 1,0 1;0 0 {whole}"),
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        "[[2, 0], [0, 3]]",
        factors("2,3"),
        &format!("1 0 0 {I} {I} {I} 0,0;0,0 {}", minor(6, "1", [I, I])),
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        "[[2, 0], [0, 1]]",
        factors("2,1"),
        &format!("0 0 0 {I} {I} {I} 0,0;0,0 {}", minor(2, "1", [I, I])),
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        "[[2]]",
        factors("-2"),
        &format!("1x0 0 0 1 1 -1 0 {}", minor(2, "-1", ["1", "1"])),
        "not positive",
    );
}

#[test]
fn a_torsion_is_neither_larger_nor_smaller_than_its_factors() {
    fails(
        "smith",
        "[[1, 0]]",
        factors("2"),
        &format!("1x0 0 0 0;1 0,1 0 0 {}", minor(1, "2", ["1", "1,0"])),
        "RankUpperBound",
    );
    fails(
        "smith",
        "[[4]]",
        factors("2"),
        &format!("1x0 0 0 1 1 2 0 {}", minor(4, "1", ["1", "1"])),
        "Minors",
    );
    fails(
        "saturated",
        "[[2]]",
        OFFER,
        &format!("1 1x0 0 0 1x0 0x1 1x0 0x0 {}", minor(2, "1", ["1", "1"])),
        "Minors",
    );
    fails(
        "saturated",
        "[[2]]",
        OFFER,
        "0 1x0 0 0 1x0 0x1 1x0 0x0",
        "RankUpperBound",
    );
    fails("saturated", "[[1]]", OFFER, "2", "out of range");
    fails(
        "smith",
        "[[1]]",
        factors("1,1"),
        "",
        "the rank is at most 1",
    );
    // Generators are checked beside the transforms too.
    fails(
        "smith",
        r#"[[2]], "transform": true, "generators": true"#,
        factors("2"),
        &format!("1x0 1 1 1 1 0 1 0 1 0 {}", minor(2, "1", ["1", "1"])),
        "SmithForm > MatMul",
    );
}

#[test]
fn each_part_of_the_short_smith_proof_is_needed() {
    let nothing = "2x0 0x2 2x0 0x0";
    let corner = |determinant, cofactor| minor(determinant, cofactor, ["1,0", "1,0"]);
    let cyclic = "[[1, 0], [0, 4]]";
    gives(
        Verdict::Accepted,
        "smith",
        cyclic,
        factors("1,4"),
        &format!("1x0 0 1 4 {nothing} {}", corner(1, "1")),
    );
    gives(
        Verdict::Accepted,
        "smith",
        "[[1, 0], [0, -1]]",
        factors("1,1"),
        &format!("1x0 0 1 -1 {nothing} {}", corner(1, "1")),
    );
    fails(
        "smith",
        cyclic,
        factors("1,2"),
        &format!("1x0 0 1 4 {nothing} {}", corner(1, "1")),
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        cyclic,
        factors("1,2"),
        &format!("1x0 0 1 2 {nothing} {}", corner(1, "1")),
        "Determinant",
    );
    fails(
        "smith",
        "[[2, 0], [0, 2]]",
        factors("1,4"),
        &format!("1x0 0 1 4 {nothing} {}", corner(2, "1")),
        "Minors",
    );
    fails(
        "smith",
        cyclic,
        factors("2,2"),
        &format!("1x0 0 1 4 {I} {I} 0,0;0,2 0,0;0,0 {}", corner(1, "2")),
        "SmithForm > MatMul",
    );
    fails(
        "smith",
        "[[1, 0, 0], [0, 4, 0]]",
        factors("1,4"),
        "1x0 0 1",
        "nonsingular matrix",
    );
    fails("smith", "[[4]]", factors("4"), "1x0 0 1", "order 2 or more");
}
