//! A thread that rounds otherwise than the lemmas assume proves nothing.

use crate::support::{exact, front, parameters};
use streamer_evans::{Front, Layer};

/// Bits of the MXCSR register: the three directed roundings, flush-to-zero and denormals-are-zero.
const MODES: [u32; 5] = [0x2000, 0x4000, 0x6000, 0x8000, 0x40];

/// Sets bits of that register, as the start-up code of `-ffast-math` does.
fn switch_on(bits: u32) {
    let mut register = 0u32;
    // SAFETY: both instructions access only `register`. The thread belongs to this test, and ends with it.
    unsafe {
        std::arch::asm!("stmxcsr [{}]", in(reg) &raw mut register);
        register |= bits;
        std::arch::asm!("ldmxcsr [{}]", in(reg) &raw const register);
    }
}

#[test]
fn another_rounding_or_underflow_is_refused() {
    let ([smooth, jump], k) = (["0.1", "0"].map(|diffusion| front("-1", diffusion)), exact("0.144"));
    for mode in MODES {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).start_handler(move |_| switch_on(mode));
        let errors = pool.build().unwrap().install(|| {
            [
                Front::prove(&parameters("-1", "0.1", "townsend")).err(),
                Front::prove(&parameters("-1", "0", "townsend")).err(),
                Layer::prove().err(),
                smooth.profile(&k).err(),
                smooth.evans(&k, &"0.1".parse().unwrap()).err(),
                smooth.spectrum(&exact("5")).err(),
                jump.growth(&k).err(),
            ]
        });
        for (place, error) in errors.into_iter().enumerate() {
            let message = error.map(|error| error.to_string()).unwrap_or_default();
            assert!(message.contains("rounding mode"), "mode {mode:#x}, call {place}: '{message}'");
        }
    }
}
