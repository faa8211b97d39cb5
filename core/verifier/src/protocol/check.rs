//! The names of the protocols and of their checks, as reports and the page show them.

/// Declares an enum whose variants each have a text, which is also their documentation.
macro_rules! named {
    ($(#[$meta:meta])* $name:ident { $($variant:ident => $text:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $(#[doc = $text] $variant,)* }

        impl $name {
            /// The name that users see.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }
    };
}

named! {
    /// A protocol, under the paper's name where it has one.
    Protocol {
        Opening => "Opening",
        Singularity => "Singularity",
        NonSingularity => "NonSingularity",
        RankLowerBound => "RankLowerBound",
        RankUpperBound => "RankUpperBound",
        Rank => "Rank",
        Determinant => "Determinant",
        SystemSolve => "SystemSolve",
        MatMul => "MatMul",
        CoPrime => "CoPrime",
        FullRankMembership => "FullRankRowSpaceMembership",
        Membership => "RowSpaceMembership",
        ToeplitzMembership => "ToeplitzRowSpaceMembership",
        NonMembership => "NonMembership",
        Subset => "RowSpaceSubset",
        RationalSubset => "RationalRowSpaceSubset",
        Equality => "RowSpaceEquality",
        RowBasis => "RowBasis",
        HermiteForm => "HermiteForm",
        PopovForm => "ShiftedPopovForm",
        Saturated => "Saturated",
        SaturationBasis => "SaturationBasis",
        Completable => "UnimodularCompletable",
        KernelBasis => "KernelBasis",
        Reduced => "Reduced",
        Transform => "Transform",
        SmithForm => "SmithForm",
        RelationBasis => "RelationBasis",
        Completion => "Completion",
        ApproximantBasis => "ApproximantBasis",
        Approximants => "Approximants",
        Remainder => "Remainder",
        Presentation => "Presentation",
        Annihilation => "Annihilation",
        CharacteristicPolynomial => "CharacteristicPolynomial",
        MinimalPolynomial => "MinimalPolynomial",
        Minors => "Minors",
        LeastDenominator => "LeastDenominator",
        Pivots => "Pivots",
        Blocks => "Blocks",
        Fractions => "Fractions",
        EchelonForm => "EchelonForm",
        FarTerms => "FarTerms",
        Series => "Series",
        Refutation => "Refutation",
    }
}

named! {
    /// A test that the verifier makes.
    Check {
        KernelVectorIsNonzero => "the kernel vector is not zero",
        KernelVectorVanishes => "v·A(α) = 0",
        SolutionMatches => "A(α)·w = b",
        SubmatrixHasTheRank => "the submatrix has as many rows and columns as the rank",
        FewEnoughColumns => "there are no more columns than the rank",
        ColumnsSpanImage => "the chosen columns reach A(α)·v",
        DeterminantDegree => "the degree is possible for a determinant",
        EmptyDeterminantIsOne => "the empty determinant is 1",
                EveryColumnIsListed => "the order lists every column",
        FewEnoughBlocks => "there are at most 8 blocks",
        BlocksMultiplyToTheValue => "±β₁⋯βₜ = δ(α)",
        EarlierRowsVanish => "A(α)·(y; G·w) is zero above the block",
        PreconditionerIsInvertible => "tⁿ + s ≠ 0",
        CharacteristicIsMonic => "f is monic of degree n",
        ConstantTermMatches => "(−1)ⁿ·f(0) = δ(α)·(tⁿ + s)",
        BezoutIdentity => "the Bézout identity holds",
        ResolventSystem => "(zI − B)·w = eₙ",
        ResolventEntry => "wₙ·f(z) = h(z)",
        SystemHolds => "A(α)·v(α) = δ(α)·b(α)",
        ProductMatches => "A(α)·B(α)·v = C(α)·v",
        LonePolynomialIsConstant => "with fewer than two nonzero polynomials, there is one and it is constant",
        CombinationMatches => "w·A(α) = v(α)",
        ProjectionMatches => "w·c = g(α)",
        RankIsPossible => "the rank is at most the number of rows and of columns",
        ToeplitzRowCount => "there are as many Toeplitz rows as the rank",
        RemainderIsProper => "the remainder is not zero and has lower degree than the denominator",
        FractionMatches => "wᵢ·f(α) = q(α)·f(α) + r(α)",
                ResolventOfRelations => "w·(αI − M) = λ·F(α)·V",
        DualsGiveTheIdentity => "w·U = λ",
        NumeratorsSolveTheSystem => "A(α)·w = δ(α)·b(α)·μ",
        NumeratorMatches => "λ·w = g(α)",
        NearTermsAreSplitOff => "g = δ·P + xᵏ·r₀ at α",
        FarTermsAreSkipped => "r₀·ρ = q·δ + r at α",
        TermsMatch => "r = δ·λ·V·μ + xᵒʳᵈᵉʳ·r′ at α",
        ResidualMatches => "q(0) = λ·C·μ",
        ApproximationHolds => "λ·P(α)·A(α)·μ = αᵒʳᵈᵉʳ·q(α)",
    }
}
