//! `succinct-learn` can be used by itself, step by step.

use succinct_learn::{Alphabet, Answers, Class, Learner, Oracle, TableLearner};

#[test]
fn it_needs_no_other_crate() {
    let system = |word: &[Class]| Ok(vec![word.len() % 3 == 2]);
    let oracle = &mut Oracle::new(Alphabet::new(["a"]).unwrap(), Answers::Word, system);
    let mut learner = TableLearner::nondeterministic();
    learner.start(oracle).unwrap();
    assert_eq!(learner.state_count(), 0);
    assert!(learner.refine(&[Class::new(0); 2], oracle).unwrap());
    assert_eq!(learner.hypothesis(oracle).state_count(), 3);
}
