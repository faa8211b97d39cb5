//! The field axioms, and each fast path against a plain one.
