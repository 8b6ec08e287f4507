//! Families of automata of any size, each a stand-in for a kind of real input.

use fastrand::Rng;
use succinct_automata::base::{Alphabet, Class, Dfa, Letter, MooreMachine, Nfa, StateId, SuccinctAutomaton};
use succinct_automata::monads::{Field, Symmetry, Vector, VectorSpace, Weight};
use succinct_automata::{Automaton, AutomatonBuilder, Document, Format, Output, ReadOptions, read};

use crate::random::{self, alphabet, below, document, pairs};

fn nfa(
    classes: usize,
    accepting: Vec<bool>,
    initial: &[usize],
    arcs: impl IntoIterator<Item = (usize, usize, usize)>,
) -> Nfa {
    let transitions = arcs.into_iter().map(|(p, a, q)| (StateId::new(p), Class::new(a), StateId::new(q)));
    Nfa::new(classes, accepting, initial.iter().copied().map(StateId::new), transitions)
        .expect("the states exist")
}

/// The NFA of n + 1 states for "the n-th letter from the right is `a`". Its DFA has 2^n.
pub fn nth_from_right(n: usize) -> Document {
    let arcs = [(0, 0, 0), (0, 1, 0), (0, 0, 1)]
        .into_iter()
        .chain((1..n).flat_map(|q| [(q, 0, q + 1), (q, 1, q + 1)]));
    document(2, Automaton::Nfa(nfa(2, (0..=n).map(|q| q == n).collect(), &[0], arcs)))
}

/// The DFA for the one word of `length` times `a`.
pub fn chain(length: usize) -> Document {
    let chain = nfa(1, (0..=length).map(|q| q == length).collect(), &[0], (0..length).map(|q| (q, 0, q + 1)));
    document(1, chain.into_dfa().expect("it is deterministic"))
}

/// A union of `count` patterns `.*text.*` over bytes, as in intrusion detection.
pub fn patterns(count: usize, seed: u64) -> Document {
    let mut rng = Rng::with_seed(seed);
    let (mut accepting, mut initial, mut arcs) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..count {
        let (first, length) = (accepting.len(), 6 + below(&mut rng, 10));
        initial.push(first);
        accepting.extend((0..=length).map(|place| place == length));
        arcs.extend(
            [first, first + length]
                .into_iter()
                .flat_map(|state| (0..256).map(move |byte| (state, byte, state))),
        );
        for state in first..first + length {
            let letter = usize::from(rng.u8(b'a'..=b'p'));
            arcs.extend([(state, letter, state + 1), (state, letter - 32, state + 1)]);
        }
    }
    let bytes = Alphabet::new((0..256).map(|byte| byte.to_string())).expect("the names differ");
    Document::new(bytes, Automaton::Nfa(nfa(256, accepting, &initial, arcs))).expect("the parts go together")
}

/// A rule set of about `states` states: patterns over 64 letters that may start anywhere. Some places take a range of
/// letters, and some patterns have a gap `.*`.
pub fn rule_set(states: usize, seed: u64) -> Document {
    const LETTERS: usize = 64;
    let mut rng = Rng::with_seed(seed);
    let mut accepting = vec![false];
    let mut arcs = Vec::from_iter((0..LETTERS).map(|letter| (0, letter, 0)));
    while accepting.len() < states {
        let length = 8 + below(&mut rng, 25);
        let gap = below(&mut rng, 10 * length);
        let mut last = 0;
        for place in 1..=length {
            let state = accepting.len();
            accepting.push(place == length);
            let first = below(&mut rng, LETTERS - 4);
            let width = if below(&mut rng, 10) == 0 { 4 } else { 1 };
            arcs.extend((first..first + width).map(|letter| (last, letter, state)));
            if place == gap {
                arcs.extend((0..LETTERS).map(|letter| (state, letter, state)));
            }
            last = state;
        }
    }
    document(LETTERS, Automaton::Nfa(nfa(LETTERS, accepting, &[0], arcs)))
}

/// A union of Levenshtein automata with about `states` states: two edits from random words of 32 letters out of four.
pub fn levenshtein(states: usize, seed: u64) -> Document {
    const LENGTH: usize = 32;
    const EDITS: usize = 2;
    let mut rng = Rng::with_seed(seed);
    let mut accepting = Vec::new();
    let mut initial = Vec::new();
    let mut arcs = Vec::new();
    while accepting.len() < states {
        let first = accepting.len();
        let state = |place: usize, edits: usize| first + place * (EDITS + 1) + edits;
        let word: Vec<usize> = (0..LENGTH).map(|_| below(&mut rng, 4)).collect();
        initial.push(first);
        for (place, edits) in (0..=LENGTH).flat_map(|place| (0..=EDITS).map(move |edits| (place, edits))) {
            let source = state(place, edits);
            accepting.push(LENGTH - place <= EDITS - edits);
            for (deleted, &letter) in word[place..].iter().enumerate().take(1 + EDITS - edits) {
                arcs.push((source, letter, state(place + deleted + 1, edits + deleted)));
            }
            if edits < EDITS {
                for next in place..=LENGTH.min(place + 1) {
                    arcs.extend((0..4).map(|letter| (source, letter, state(next, edits + 1))));
                }
            }
        }
    }
    document(4, Automaton::Nfa(nfa(4, accepting, &initial, arcs)))
}

/// The complete DFA for all words but those of a pattern: `length` places that each take some of four letters.
pub fn all_words_but_a_pattern(length: usize, seed: u64) -> Document {
    let mut rng = Rng::with_seed(seed);
    let sink = length + 1;
    let taken: Vec<usize> = (0..length).map(|_| 1 + below(&mut rng, 15)).collect();
    let next = |q: usize, a: usize| if q < length && taken[q] >> a & 1 == 1 { q + 1 } else { sink };
    let arcs = (0..=sink).flat_map(|q| (0..4).map(move |a| (q, a))).map(|(q, a)| (q, a, next(q, a)));
    document(4, Automaton::Nfa(nfa(4, (0..=sink).map(|q| q != length).collect(), &[0], arcs)))
}

/// A complete DFA on two letters with uniformly random transitions and outputs.
pub fn random_dfa(states: usize, seed: u64) -> Document {
    let mut rng = Rng::with_seed(seed);
    let outputs: Vec<bool> = (0..states).map(|_| rng.bool()).collect();
    let transitions = pairs(states, 2).map(|(p, a)| (p, a, StateId::new(below(&mut rng, states))));
    document(2, Dfa::new(2, false, outputs, Some(StateId::new(0)), transitions).expect("it is deterministic"))
}

/// A Moore machine on two letters with random outputs from 0 to 4. Its transitions are random too, but for a tree that
/// reaches every state.
pub fn random_moore(states: usize, seed: u64) -> Document {
    let mut rng = Rng::with_seed(seed);
    let outputs = Vec::from_iter((0..states).map(|_| Output::Number(rng.i64(0..5).into())));
    let mut targets = Vec::from_iter((0..2 * states).map(|_| below(&mut rng, states)));
    let mut unused = vec![0, 1];
    for state in 1..states {
        targets[unused.swap_remove(below(&mut rng, unused.len()))] = state;
        unused.extend([2 * state, 2 * state + 1]);
    }
    let transitions = pairs(states, 2).zip(targets).map(|((p, a), q)| (p, a, StateId::new(q)));
    let machine = MooreMachine::new(2, Output::Null, outputs, Some(StateId::new(0)), transitions);
    document(2, Automaton::Dfa(machine.expect("it is deterministic")))
}

/// An NFA on two letters with 1.25 transitions for each state and letter, the density at which DFAs are largest.
pub fn random_nfa(states: usize, seed: u64) -> Document {
    document(2, Automaton::Nfa(random::nfa_with(&mut Rng::with_seed(seed), states, 2, 125)))
}

/// The tree of about `count` made-up words: stems of syllables, with endings.
pub fn word_list(count: usize, seed: u64) -> Document {
    let mut rng = Rng::with_seed(seed);
    let mut text = String::new();
    for _ in 0..count.div_ceil(3) {
        let syllables = 2 + below(&mut rng, 3);
        let mut pick = |letters: &[u8]| char::from(letters[below(&mut rng, letters.len())]);
        let stem: String = (0..syllables).flat_map(|_| [pick(b"bcdfghklmnprstvw"), pick(b"aeiou")]).collect();
        text.extend(
            ["", "s", "ed", "ing", "er", "ly"]
                .iter()
                .filter(|_| rng.bool())
                .map(|ending| format!("{stem}{ending}\n")),
        );
    }
    read(text.as_bytes(), &ReadOptions::default().input_format(Format::Words))
        .expect("it is a word list")
        .into_document()
}

/// A machine that remembers the last `length` letters of two. It gives the best grade, from 1 to 4, that a place
/// with the second letter has. Older places have higher grades.
pub fn shift_register(length: usize) -> Document {
    let grade = |place: usize| 1 + 3 * (place + 1) as i64 / length as i64;
    let output = |bits: usize| {
        Output::Number(
            (0..length).filter(|place| bits >> place & 1 == 1).map(grade).max().unwrap_or(0).into(),
        )
    };
    let states = 1 << length;
    let transitions =
        pairs(states, 2).map(|(q, a)| (q, a, StateId::new((2 * q.index() + a.index()) % states)));
    let machine =
        MooreMachine::new(2, Output::Null, (0..states).map(output), Some(StateId::new(0)), transitions)
            .expect("it is deterministic");
    document(2, machine)
}

/// "The first letter to appear twice in a row", with two permutations that generate all others.
pub fn first_repeat(letters: usize) -> (Document, Vec<Symmetry<Output>>) {
    let names = alphabet(letters);
    let name = |a: usize| names.name(Letter::new(a)).to_owned();
    let outputs =
        (0..=2 * letters).map(|q| q.checked_sub(letters + 1).map_or(Output::Null, |a| Output::Text(name(a))));
    let next = |q: usize, a: usize| {
        if q > letters {
            q
        } else if q == a + 1 {
            letters + q
        } else {
            a + 1
        }
    };
    let transitions =
        pairs(2 * letters + 1, letters).map(|(q, a)| (q, a, StateId::new(next(q.index(), a.index()))));
    let machine = MooreMachine::new(letters, Output::Null, outputs, Some(StateId::new(0)), transitions)
        .expect("it is deterministic");
    let cycle = |length: usize| {
        let moves = (0..length).map(|a| (name(a), name((a + 1) % length)));
        Symmetry::new(moves.clone(), moves.map(|(a, b)| (Output::Text(a), Output::Text(b))))
    };
    (document(letters, Automaton::Dfa(machine)), vec![cycle(2), cycle(letters)])
}

/// A Mealy machine for lockers that can each be taken and freed. It has 2^n states in n + 1 orbits.
pub fn lockers(count: usize) -> Document {
    let mut builder = AutomatonBuilder::new();
    builder.initial("s0");
    for (taken, locker) in
        (0..1usize << count).flat_map(|taken| (0..count).map(move |locker| (taken, locker)))
    {
        let bit = 1 << locker;
        let [take, free] = if taken & bit == 0 { ["key", "empty"] } else { ["busy", "thanks"] };
        let state = format!("s{taken}");
        // Freeing them all tells taking from freeing, which could be exchanged otherwise.
        builder.accepting(&state).transition(&state, "reset/done", "s0");
        builder.transition(&state, &format!("take{locker}/{take}"), &format!("s{}", taken | bit));
        builder.transition(&state, &format!("free{locker}/{free}"), &format!("s{}", taken & !bit));
    }
    builder.build().ok().and_then(|machine| machine.into_mealy().ok()).expect("it is a Mealy machine")
}

/// A deterministic machine with new names, in a random order, for its states and its letters or inputs.
pub fn shuffled(machine: &Document, seed: u64) -> Document {
    let Automaton::Dfa(moore) = machine.automaton() else { panic!("it is not deterministic") };
    let mut rng = Rng::with_seed(seed);
    let inputs = machine.inputs().unwrap_or_else(|| machine.alphabet().clone());
    let mut numbers = Vec::from_iter(0..inputs.len().max(machine.state_count()));
    let mut transitions = Vec::from_iter(machine.transitions().into_iter().flatten());
    rng.shuffle(&mut numbers);
    rng.shuffle(&mut transitions);
    let name = |state: StateId| format!("s{}", numbers[state.index()]);
    let spell = |letter: Letter| match machine.pair(letter) {
        Some((input, output)) => {
            format!("x{}/{output}", numbers[inputs.letter(input).map_or(0, Letter::index)])
        }
        None => format!("x{}", numbers[letter.index()]),
    };
    let mut builder = AutomatonBuilder::new();
    for (source, letter, target) in transitions {
        builder
            .transition(&name(source), &spell(letter), &name(target))
            .output(&name(target), moore.output(target).clone());
    }
    let start = moore.initial().expect("it has states");
    let result = builder
        .initial(&name(start))
        .output(&name(start), moore.output(start).clone())
        .build()
        .expect("it is deterministic");
    if machine.is_mealy() { result.into_mealy().expect("the letters are pairs") } else { result }
}

/// A random weighted automaton with `states` states, and the same series on twice as many, hidden by a change
/// of basis that leaves fractions of about `digits` digits.
pub fn hidden_basis(states: usize, digits: usize, seed: u64) -> (Document, Document) {
    let (mut rng, q, n) = (Rng::with_seed(seed), Field::RATIONAL, 2 * states);
    let small = random::weighted(&mut rng, q, states, 2, 1 + states / 12);
    // Row n is the initial vector and column n the outputs. Half of the new states are unreachable, and
    // half give nothing.
    let mut matrices = vec![vec![vec![Weight::ZERO; n + 1]; n + 1]; 2];
    for (class, matrix) in Class::all(2).zip(&mut matrices) {
        for (p, vector) in StateId::all(states)
            .map(|p| (p.index(), small.transition(p, class)))
            .chain([(n, small.initial().clone())])
        {
            vector.terms().iter().for_each(|(target, weight)| matrix[p][target.index()] = weight.clone());
        }
        (0..states).for_each(|p| matrix[p][n] = small.outputs()[p].clone());
        for extra in states..n {
            let (other, weight) = (below(&mut rng, states), Weight::from(rng.i64(1..4)));
            let (source, target) = if extra % 2 == 0 { (extra, other) } else { (other, extra) };
            matrix[source][target] = weight;
        }
    }
    let mut change = |i: usize,
                      j: usize,
                      row: &dyn Fn(&Weight, &Weight) -> Weight,
                      column: &dyn Fn(&Weight, &Weight) -> Weight| {
        for matrix in &mut matrices {
            matrix[i] = matrix[i].iter().zip(&matrix[j]).map(|(own, other)| row(own, other)).collect();
            matrix.iter_mut().for_each(|entries| entries[j] = column(&entries[j], &entries[i]));
        }
    };
    for _ in 0..4 * n {
        let (i, step, factor) =
            (below(&mut rng, n), 1 + below(&mut rng, n - 1), [-2, -1, 1, 2][below(&mut rng, 4)]);
        let plus =
            |factor: i64| move |own: &Weight, other: &Weight| q.add(own, &q.multiply(other, &factor.into()));
        change(i, (i + step) % n, &plus(factor), &plus(-factor));
    }
    for i in 0..n {
        let [top, bottom] =
            [(); 2].map(|()| (0..digits.div_ceil(2)).map(|_| rng.char('1'..='9')).collect::<String>());
        let times = |text: String| {
            move |own: &Weight, _: &Weight| q.multiply(own, &text.parse().expect("it is a fraction"))
        };
        change(i, i, &times(format!("{top}/{bottom}")), &times(format!("{bottom}/{top}")));
    }
    let vector = |row: &[Weight]| Vector::new(q, StateId::all(n).zip(row.iter().cloned()));
    let transitions = pairs(n, 2).map(|(p, a)| (p, a, vector(&matrices[a.index()][p.index()])));
    let outputs = matrices[0][..n].iter().map(|row| row[n].clone()).collect();
    let large = SuccinctAutomaton::new(VectorSpace::new(q), 2, outputs, vector(&matrices[0][n]), transitions)
        .expect("the states exist");
    (document(2, Automaton::Weighted(small)), document(2, Automaton::Weighted(large)))
}

/// A Mealy machine for clients that each connect and leave. Every output tells the state of all clients, as a broker's
/// replies do, so a permutation of the clients moves nearly every letter.
pub fn broker(clients: usize) -> Document {
    let mut builder = AutomatonBuilder::new();
    builder.initial("s0");
    for connected in 0..1usize << clients {
        builder.accepting(&format!("s{connected}"));
        for client in 0..clients {
            for (input, next) in [("connect", connected | 1 << client), ("leave", connected & !(1 << client))]
            {
                let reply = |other: usize| match (connected >> other & 1, next >> other & 1) {
                    (0, 1) => format!("c{other}_ACK"),
                    (_, 1) => format!("c{other}_Empty"),
                    _ => format!("c{other}_CLOSED"),
                };
                let replies = Vec::from_iter((0..clients).map(reply)).join("__");
                let letter = format!("c{client}_{input}/{replies}");
                builder.transition(&format!("s{connected}"), &letter, &format!("s{next}"));
            }
        }
    }
    builder.build().ok().and_then(|machine| machine.into_mealy().ok()).expect("it is a Mealy machine")
}
