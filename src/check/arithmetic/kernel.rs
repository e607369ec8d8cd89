//! The choice of instructions at run time (`proofs/arithmetic.md`, Lemma A5).

/// Runs `work`, with vector registers and a fused multiply-add in hardware if the processor has them.
#[inline(always)]
pub(super) fn with_best_instructions<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(all(target_arch = "x86_64", not(all(target_feature = "avx2", target_feature = "fma"))))]
    {
        #[target_feature(enable = "avx2,fma")]
        fn wide<R>(work: impl FnOnce() -> R) -> R {
            work()
        }

        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            // SAFETY: the processor has both features.
            #[allow(unsafe_code)]
            return unsafe { wide(work) };
        }
    }
    work()
}

/// Runs a hot block of operations in the arithmetic `$scalar` on the best instructions of this processor.
///
/// That reaches only the code that is inlined into the block. In all other code `f64::mul_add` may be a
/// function call, which is slower and has the same result.
macro_rules! kernel {
    ($scalar:ty, $work:expr) => {
        <$scalar as $crate::check::arithmetic::Scalar>::dispatch(
            #[inline(always)]
            || $work,
        )
    };
}
pub(crate) use kernel;
