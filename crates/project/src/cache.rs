//! A map that threads share, in which each value is computed once.

use std::sync::{Arc, OnceLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

pub(crate) struct Cache<Value>(RwLock<FxHashMap<String, Arc<OnceLock<Value>>>>);

impl<Value: Clone> Cache<Value> {
    pub(crate) fn get(&self, key: &str) -> Option<Value> {
        self.0.read().unwrap_or_else(PoisonError::into_inner).get(key)?.get().cloned()
    }

    pub(crate) fn values(&self) -> Vec<Value> {
        let map = self.0.read().unwrap_or_else(PoisonError::into_inner);
        map.values().filter_map(|cell| cell.get().cloned()).collect()
    }

    /// Other threads that want the same key wait, so `compute` must not use rayon.
    pub(crate) fn get_or_compute(&self, key: &str, compute: impl FnOnce() -> Value) -> Value {
        if let Some(value) = self.get(key) {
            return value;
        }
        let mut map = self.0.write().unwrap_or_else(PoisonError::into_inner);
        let cell = Arc::clone(map.entry(key.to_owned()).or_default());
        drop(map);
        cell.get_or_init(compute).clone()
    }
}

impl<Value> Default for Cache<Value> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}
