//! Strongly connected components, by Kosaraju's two searches.

/// For each node, a number that it shares with exactly the nodes on a cycle with it. No edge leads to a
/// smaller number.
pub(crate) fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut predecessors = vec![Vec::new(); successors.len()];
    let mut seen = vec![false; successors.len()];
    let (mut finished, mut path) = (Vec::new(), Vec::new());
    for start in 0..successors.len() {
        if !std::mem::replace(&mut seen[start], true) {
            path.push((start, successors[start].iter()));
        }
        while let Some((node, rest)) = path.last_mut() {
            if let Some(&next) = rest.next() {
                predecessors[next].push(*node);
                if !std::mem::replace(&mut seen[next], true) {
                    path.push((next, successors[next].iter()));
                }
            } else {
                finished.push(*node);
                path.pop();
            }
        }
    }
    let mut component = vec![usize::MAX; successors.len()];
    let mut stack = Vec::new();
    for (number, &start) in finished.iter().rev().enumerate() {
        stack.push(start);
        while let Some(node) = stack.pop() {
            if component[node] == usize::MAX {
                component[node] = number;
                stack.extend_from_slice(&predecessors[node]);
            }
        }
    }
    component
}
