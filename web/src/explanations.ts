// One plain sentence for each protocol and each check. A protocol's sentence defines its letters.

/** By the name that the verifier reports: a title, and why the protocol convinces. */
export const PROTOCOLS: Partial<Record<string, readonly [string, string]>> = {
  Opening: [
    "The prover’s answer",
    "The prover fixes its result, and any helper matrices, before it sees a single question.",
  ],
  Singularity: [
    "The determinant is zero",
    "The verifier puts a random α in place of the variable, and the prover finds a row v that A(α) takes to zero.",
  ],
  NonSingularity: [
    "The determinant is not zero",
    "At a point α of its own choice, the prover solves A(α)·w = b for a random column b, which a singular matrix would almost never allow.",
  ],
  RankLowerBound: [
    "The rank is at least this",
    "The prover picks that many rows I and columns J, and shows that they meet in a nonsingular matrix.",
  ],
  RankUpperBound: [
    "The rank is at most this",
    "At a random point α the prover names that many columns J, and then weights γ with which they reach A(α)·v for a random v.",
  ],
  Rank: ["The rank is exactly this", "It is bounded from above and from below."],
  Determinant: [
    "The determinant is δ",
    "At a random point α, the prover scrambles A(α) into B with two numbers t and s, and sends B’s characteristic polynomial f, which holds the determinant, and a polynomial h; a solution w at a second random point z ties both to B.",
  ],
  SystemSolve: [
    "The solution fits",
    "The verifier compares A·v with the denominator δ times b, at one secret random point α.",
  ],
  MatMul: [
    "A product is right",
    "The verifier applies both sides of A·B = C to a secret random column v at a secret point α, and never multiplies the matrices.",
  ],
  CoPrime: [
    "There is no common factor",
    "The prover combines the polynomials into 1, with weights β and cofactors s₁ and s₂, and a common factor would have to divide that.",
  ],
  FullRankRowSpaceMembership: [
    "A row v is a combination of independent rows",
    "The prover mixes the coefficients by a random c into a polynomial g, and then shows their values w at a random α; with fractions among them, g could not match.",
  ],
  RowSpaceMembership: [
    "A row v is a combination of the rows",
    "The prover names independent rows N, sends the coefficients u of all others, and proves the rest for N alone.",
  ],
  ToeplitzRowSpaceMembership: [
    "A row v is a combination of the rows",
    "The prover shows it for two coprime multiples f·v, each in a mix of the rows that has full rank.",
  ],
  NonMembership: [
    "A row v is no combination of the rows",
    "The prover shows that coefficient i would be the fraction q + r/f, by sending all coefficients’ values w at a random α.",
  ],
  RowSpaceSubset: [
    "Every row is a combination of the other matrix’s",
    "The verifier mixes the rows by a random λ into one, which almost surely fails if any of them does.",
  ],
  RationalRowSpaceSubset: [
    "The same, with fractions allowed",
    "At a random point α, the prover writes a random mix λ of the rows in those of the other matrix, with weights w.",
  ],
  RowSpaceEquality: ["The rows span the same", "Each matrix’s rows are combinations of the other’s."],
  RowBasis: ["This is a basis", "Its rows span what those of A span, and are independent."],
  HermiteForm: [
    "This is the Hermite form",
    "It has that form’s shape and spans what A spans, and only one matrix does both.",
  ],
  ShiftedPopovForm: [
    "This is the Popov form",
    "It has that form’s shape and spans what A spans, and only one matrix does both.",
  ],
  Saturated: [
    "The rows have no hidden factor",
    "Any row without fractions that they span with fractions, they also span without.",
  ],
  SaturationBasis: [
    "This is a basis of the saturation",
    "It spans what A spans when fractions are allowed, and it has no hidden factor.",
  ],
  UnimodularCompletable: [
    "More rows can make A invertible",
    "The columns of A combine into every unit vector, without fractions.",
  ],
  KernelBasis: [
    "This is a basis of the kernel",
    "A takes it to zero, it has no hidden factor, and the rank of A leaves no room for more.",
  ],
  Reduced: ["The degrees are as low as they can be", "The basis’s leading coefficients are independent."],
  Transform: [
    "The transform is right",
    "It takes A to the form, and its determinant shows that it can be undone.",
  ],
  SmithForm: [
    "These are the invariant factors",
    "Each divides the next, and their diagonal matrix is equivalent to A, which only one list achieves.",
  ],
  RelationBasis: [
    "These are all the relations",
    "Each row is a relation, and a count of dimensions leaves no room for more.",
  ],
  Completion: ["The new rows complete A", "Together they have a determinant that can be inverted."],
  ApproximantBasis: [
    "These are all the approximants",
    "Each row is one, and the basis’s determinant and lowest terms leave no room for more.",
  ],
  Approximants: [
    "P·A vanishes to the order",
    "Random λ and μ fold the product into one polynomial, whose quotient q is compared with it at a random α.",
  ],
  Remainder: [
    "This is the remainder",
    "It has lower degrees than B, and differs from A by a combination of the rows of B.",
  ],
  Presentation: [
    "A small matrix F describes M",
    "F holds the relations between a few rows V under M, and a solution w for a random point α and a random row λ ties it to M.",
  ],
  Annihilation: [
    "The polynomial takes M to zero",
    "For a random row λ, the prover shows that λ times the polynomial is a combination of the rows of xI − M, with g its coefficients mixed by a random c, and w their values.",
  ],
  CharacteristicPolynomial: [
    "This is the characteristic polynomial",
    "It is the product of the diagonal of a triangular matrix that describes M.",
  ],
  MinimalPolynomial: [
    "This is the minimal polynomial",
    "It takes M to zero, and M has a part for which no smaller one would.",
  ],
  Minors: [
    "The minors have no larger common divisor",
    "The prover combines the determinants of a few mixes of rows and columns into that number.",
  ],
  LeastDenominator: [
    "No smaller denominator would do",
    "The prover sends a row that forces every solution to have a multiple of this one.",
  ],
  Pivots: [
    "The easy part is set aside",
    "The prover names rows and columns that are plainly invertible, and the rest of the proof is about what they leave.",
  ],
  Blocks: [
    "The matrix falls into blocks",
    "In the prover’s order it is block triangular, so the blocks’ determinants multiply to its own.",
  ],
  Fractions: [
    "The fractions are right",
    "Multiplied through by its denominators, the claim is one about polynomials.",
  ],
  EchelonForm: [
    "This is the echelon form",
    "It has that form’s shape, it spans the rows of A, and it has no more rows than their rank.",
  ],
  FarTerms: [
    "The jump ahead is right",
    "The prover skips terms by squaring again and again, and one product checks all the squares.",
  ],
  Series: [
    "These are the series’ terms",
    "Random λ and μ fold the series into one fraction g/δ, which the prover cuts into near terms P, skipped terms q and a rest r; w checks each cut at a random α.",
  ],
  Refutation: [
    "The claim is false",
    "The prover proves something that contradicts it, as strictly as it would a result.",
  ],
};

/** By the check's formula: what it means when it passes. */
export const CHECKS: Partial<Record<string, string>> = {
  "the kernel vector is not zero": "Zero is in every kernel, and would show nothing.",
  "v·A(α) = 0": "The rows really depend on each other at this point.",
  "A(α)·w = b": "The prover has solved a system that it could not foresee.",
  "the submatrix has as many rows and columns as the rank": "A smaller one would show a smaller rank.",
  "there are no more columns than the rank": "More of them would allow a larger rank.",
  "the chosen columns reach A(α)·v": "The other columns add nothing to them.",
  "the degree is possible for a determinant": "A longer polynomial could be right at too many points.",
  "the empty determinant is 1": "That is its value by definition.",
  "the order lists every column": "No column is left out or used twice.",
  "there are at most 8 blocks": "Each block costs the verifier a pass over the matrix.",
  "±β₁⋯βₜ = δ(α)": "The blocks’ determinants β multiply to the claimed one.",
  "A(α)·(y; G·w) is zero above the block": "With y, the earlier blocks are eliminated from this one.",
  "tⁿ + s ≠ 0": "The scrambling can be undone.",
  "f is monic of degree n": "f has the shape of a characteristic polynomial.",
  "(−1)ⁿ·f(0) = δ(α)·(tⁿ + s)": "If f is right, then so is the claimed determinant at α.",
  "the Bézout identity holds": "The cofactors combine the polynomials into 1, so they have no common factor.",
  "(zI − B)·w = eₙ": "w really solves the system, so its last entry is a true fact about B.",
  "wₙ·f(z) = h(z)": "The prover’s f agrees with the solution w, as a false one would only by a fluke.",
  "A(α)·v(α) = δ(α)·b(α)": "The solution fits at a point that the prover never saw.",
  "A(α)·B(α)·v = C(α)·v": "Both sides agree on a test that the prover never saw.",
  "with fewer than two nonzero polynomials, there is one and it is constant":
    "A lone polynomial is its own common factor, unless it is constant.",
  "w·A(α) = v(α)": "The weights w really combine the rows into v at this point.",
  "w·c = g(α)": "The weights agree with the polynomial that the prover fixed before it saw α.",
  "the rank is at most the number of rows and of columns": "No matrix has a larger one.",
  "there are as many Toeplitz rows as the rank": "Fewer could not span the rows.",
  "the remainder is not zero and has lower degree than the denominator": "So r/f is a true fraction.",
  "wᵢ·f(α) = q(α)·f(α) + r(α)": "That fraction really is the coefficient’s value at this point.",
  "w·(αI − M) = λ·F(α)·V": "w really solves the system.",
  "w·U = λ": "The solution leads back to the verifier’s row, so F misses no relation.",
  "A(α)·w = δ(α)·b(α)·μ": "w holds the series’ numerators at this point.",
  "λ·w = g(α)": "So g/δ really is the folded series.",
  "g = δ·P + xᵏ·r₀ at α": "r₀/δ is what follows the near terms.",
  "r₀·ρ = q·δ + r at α": "r/δ is what follows the jump ρ.",
  "r = δ·λ·V·μ + xᵒʳᵈᵉʳ·r′ at α": "That rest begins with the claimed terms V.",
  "q(0) = λ·C·μ": "The first term after the order is the one that the prover announced.",
  "λ·P(α)·A(α)·μ = αᵒʳᵈᵉʳ·q(α)": "All lower terms of the product vanish.",
};
