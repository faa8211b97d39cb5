//! The one place that calls intrinsics which work on registers alone.

/// Declares such intrinsics of the module `arch` as safe, private functions.
///
/// List none that takes a pointer. The declaring file must keep its vector types private, and run
/// code on them only under a check for the instructions.
macro_rules! register_intrinsics {
    ($(fn $name:ident $(<const $constant:ident: i32>)? ($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        #[allow(clippy::too_many_arguments, reason = "they are the intrinsic's")]
        fn $name $(<const $constant: i32>)? ($($argument: $kind),*) -> $result {
            // SAFETY: it touches no memory, and the caller has checked for its instruction.
            unsafe { arch::$name $(::<$constant>)? ($($argument),*) }
        }
    )*};
}

pub(super) use register_intrinsics;
