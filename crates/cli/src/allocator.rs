//! The memory allocator, set up for a process that lives for a moment.

use libmimalloc_sys::{mi_option_eager_commit_delay, mi_option_set_default, mi_option_t};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The bindings have no name for it.
const PURGE_DELAY: mi_option_t = mi_option_eager_commit_delay + 1;
const NEVER: std::ffi::c_long = -1;

/// Keeps freed memory for reuse. Handing it back to the system would interrupt every other thread.
///
/// Call it before any thread is started.
pub(crate) fn keep_freed_memory() {
    // SAFETY: it stores a number, and is unsafe only because another thread must not do so at once.
    unsafe { mi_option_set_default(PURGE_DELAY, NEVER) }
}
