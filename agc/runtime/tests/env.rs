//! Environments, against maps that are copied.

use agc_runtime::Env;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};
use std::iter::successors;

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
    let mut below = random(1);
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

/// A name whose hash is shared by many others.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Colliding(usize);

impl Hash for Colliding {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.0 % 37).hash(state);
    }
}

/// Numbers below a limit.
fn random(mut state: u64) -> impl FnMut(usize) -> usize {
    move |limit| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % limit
    }
}

#[test]
fn long_branches_are_read_and_extended_in_any_order() {
    for seed in 0..12 {
        let mut below = random(seed);
        let (names, mut tips) = ([5, 90, 2_000][seed as usize % 3], vec![0; 1 + below(6)]);
        // Each version has the one that it extends, and what it binds at which depth.
        let mut versions = vec![(Env::new(), 0, None)];
        for step in 0..3_000 {
            let tip = below(tips.len());
            let from = if below(500) == 0 { below(versions.len()) } else { tips[tip] };
            let (env, name) = (&versions[from].0, below(names));
            let env = if below(8) == 0 { env.nested() } else { env.clone() };
            let bound = Some((name, step, env.depth()));
            tips[tip] = versions.len();
            versions.push((env.with(Colliding(name), step), from, bound));

            let (read, name) = (below(versions.len()), below(names));
            let all = successors(Some(read), |&it| Some(versions[it].1));
            let found = all.map_while(|it| versions[it].2).find(|it| it.0 == name);
            let expected = found.map(|(_, value, depth)| (value, depth));
            assert_eq!(versions[read].0.get_with_depth(&Colliding(name)), expected, "seed {seed}");
        }
    }
}

/// With a step for each binding between two versions, these would take some 10^10 steps.
#[test]
fn distant_versions_are_read_in_turn() {
    const SIZE: usize = 100_000;
    let outer = Env::new().with(SIZE, 0);
    let mut branches = [vec![outer.nested()], vec![outer.nested()]];
    for name in 0..SIZE {
        for (side, versions) in branches.iter_mut().enumerate() {
            let env = &versions[name];
            assert_eq!((env.get(&name), outer.get(&name)), (None, None));
            versions.push(env.with(name, side));
        }
    }
    let mut below = random(1);
    for _ in 0..SIZE {
        let (side, length, name) = (below(2), below(SIZE), below(SIZE));
        assert_eq!(branches[side][length].get(&name), (name < length).then_some(side));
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
