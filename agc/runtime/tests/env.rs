//! Environments, against maps that are copied.

use agc_runtime::Env;
use std::collections::HashMap;

#[test]
fn every_version_keeps_its_bindings_in_any_order_of_use() {
    // Few names hide each other, and recent versions make environments long enough to be resized.
    for (names, recent) in [(12, usize::MAX), (3, 4), (400, 4), (400, 60)] {
        compare_with_maps(names, recent);
    }
}

/// Each step reads and extends one of the `recent` last versions.
fn compare_with_maps(names: usize, recent: usize) {
    let mut versions = vec![(Env::new(), HashMap::new(), 0)];
    let mut state = 1_u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    };
    for step in 0..5_000 {
        let back = below(versions.len().min(recent));
        let (env, mut map, depth) = versions[versions.len() - 1 - back].clone();
        let name = below(names);
        let expected = map.get(&name).copied();
        assert_eq!(env.get_with_depth(&name), expected);
        assert_eq!(env.get(&name), expected.map(|it| it.0));
        assert_eq!(env.get_local(&name), expected.filter(|it| it.1 == depth).map(|it| it.0));
        if below(4) == 0 {
            versions.push((env.nested(), map, depth + 1));
        } else {
            map.insert(name, (step, depth));
            versions.push((env.with(name, step), map, depth));
        }
    }
    for (env, map, _) in versions.iter().step_by(97) {
        (0..names).for_each(|name| assert_eq!(env.get_with_depth(&name), map.get(&name).copied()));
    }
}

#[test]
fn a_million_scopes_are_built_left_and_dropped() {
    let outer = Env::new().with(0, 0);
    let inner = (1..1_000_000).fold(outer.clone(), |env, it| env.nested().with(it % 1000, it));
    assert_eq!((outer.get(&0), outer.get(&1)), (Some(0), None));
    assert_eq!((inner.get(&0), inner.depth()), (Some(999_000), 999_999));
}

#[test]
fn debug_shows_what_is_visible() {
    let env = Env::new().with_all([("b", 1), ("a", 2), ("b", 3)]);
    let _later = env.with("c", 4);
    assert_eq!(format!("{env:?}"), r#"{"a": 2, "b": 3}"#);
}
