//! Each offer is tried before it is shown, so that none leads to another refusal, and none to a
//! graph that makes no sense of the file.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::questions::advice::{Doubt, Flag, Offer, Preview, offer};
use crate::reading::makes_sense;
use crate::{Error, Input, Options, Result, WantedWeights};

const MOST_OFFERS: usize = 12;
/// One answer to a question may lead to its share of these, and at least to so many.
const LEAST_SHARE: usize = 6;
/// More different words than these are no marks.
const MOST_MARKS: usize = 20;
/// How many questions in a row the flags of one offer may answer.
const MOST_ROUNDS: usize = 4;
/// Bounds the time that a refusal takes.
const MOST_TRIALS: usize = 120;

/// The flag says whether it is only a trial.
type Read<'a> = &'a dyn Fn(&Options, bool) -> Result<Input>;

struct Trials<'a> {
    options: &'a Options,
    read: Read<'a>,
    left: usize,
    sheet: Option<String>,
    /// Of the graphs that the offers so far give.
    fingerprints: Vec<u64>,
}

fn fingerprint(input: &Input, offer: &Offer) -> u64 {
    let (mut hasher, graph) = (DefaultHasher::new(), input.graph.view());
    (graph.offsets(), graph.neighbours()).hash(&mut hasher);
    input.labels.iter().flatten().for_each(|labels| labels.text.hash(&mut hasher));
    let values = input.weights.as_ref().and_then(|its| its.values.as_ref()?.as_ref().ok());
    values.iter().flat_map(|its| &its.lowest).for_each(|its| its.to_bits().hash(&mut hasher));
    // The rest of a long file may tell two offers apart.
    let tells =
        |flag: &&Flag| !input.is_whole || matches!(flag, Flag::Prefer(_) | Flag::MarksToFill(_));
    offer.flags.iter().filter(tells).for_each(|flag| flag.to_string().hash(&mut hasher));
    hasher.finish()
}

/// The answer to a further question, after the flags that raised it.
fn joined(first: &Offer, next: Offer) -> Option<Offer> {
    // A guess at the sheet or the shape is no ground to ask what words mean.
    let is_guess = first.flags.iter().any(|flag| matches!(flag, Flag::Sheet(_) | Flag::Table));
    let names_columns =
        first.flags.iter().any(|flag| matches!(flag, Flag::Ignore(_) | Flag::Transpose));
    let is_unfit = |flag: &Flag| {
        let is_far_fetched = matches!(flag, Flag::MarksToFill(_)) && !names_columns
            || *flag == Flag::User(Vec::new()) && first.flags.len() == 1;
        let (name, _) = flag.as_option();
        let is_list = name.starts_with("ignore") || name == "marks";
        is_guess && is_far_fetched
            || first.flags.contains(&Flag::Table) && names_columns && *flag == Flag::Prefer("none")
            || first.flags.iter().any(|its| its == flag || !is_list && its.as_option().0 == name)
    };
    let meaning = format!("{}; {}", first.meaning, next.meaning);
    let mut flags = [&first.flags[..], &next.flags].concat();
    // What the user has to fill in comes last.
    flags.sort_by_key(|flag| matches!(flag, Flag::MarksToFill(_)));
    let is_one_list = flags.iter().filter(|flag| matches!(flag, Flag::MarksToFill(_))).count() < 2;
    (!next.flags.iter().any(is_unfit) && is_one_list).then(|| offer(flags, meaning))
}

/// The longest groups are cut first, so that no answer's further questions crowd out another answer.
fn fair_choice(mut groups: Vec<Vec<Offer>>, most: usize) -> Vec<Offer> {
    for _ in most..groups.iter().map(Vec::len).sum() {
        groups.iter_mut().max_by_key(|group| group.len()).map(Vec::pop);
    }
    groups.concat()
}

impl Trials<'_> {
    fn read(&self, offer: &Offer) -> Result<Input> {
        (self.read)(&offer.applied_to(self.options).with_its_reading()?, true)
    }

    /// With its preview, unless it makes no sense or an earlier one gives the same.
    fn passed(&mut self, offer: Offer, input: &Input) -> Option<Offer> {
        let graph = input.graph.view();
        let is_faulty =
            input.weights.as_ref().is_some_and(|its| matches!(its.values, Some(Err(_))));
        let needs_weights = offer.applied_to(self.options).weights == WantedWeights::Always;
        let fingerprint = fingerprint(input, &offer);
        if graph.edges() == 0
            || self.sheet.is_some() && self.sheet != input.reading.sheet
            || is_faulty && needs_weights
            || offer.flags.iter().any(Flag::places_wishes) && !makes_sense(input)
            || self.fingerprints.contains(&fingerprint)
        {
            return None;
        }
        let (users, servers, is_whole) = (graph.users(), graph.servers(), input.is_whole);
        let first_user = input.first_user.clone().unwrap_or_default();
        self.fingerprints.push(fingerprint);
        Some(Offer { preview: Some(Preview { users, servers, first_user, is_whole }), ..offer })
    }

    /// An offer that raises a further doubt is joined with at most `most` of its answers.
    fn try_offer(&mut self, offer: Offer, rounds: usize, most: usize) -> Vec<Offer> {
        let has_words = matches!(offer.flags.last(), Some(Flag::MarksToFill(_)));
        if self.left == 0 || has_words && !(1..=MOST_MARKS).contains(&offer.words_to_rank().len()) {
            return Vec::new();
        }
        self.left -= 1;
        match self.read(&offer) {
            Ok(input) => Vec::from_iter(self.passed(offer, &input)),
            Err(Error::Doubt(further)) if rounds > 1 => {
                self.try_all(Some(&offer), &further, rounds - 1, most)
            }
            Err(_) => Vec::new(),
        }
    }

    fn try_all(
        &mut self,
        first: Option<&Offer>,
        doubt: &Doubt,
        rounds: usize,
        most: usize,
    ) -> Vec<Offer> {
        // Once an offer has said what cells mean, the wishes are not sought elsewhere.
        let is_early = |flag: &Flag| {
            matches!(
                flag,
                Flag::Sheet(_) | Flag::IgnoreLines(_) | Flag::Delimiter(_) | Flag::Skip(_)
            )
        };
        let may_search = first.is_none_or(|its| its.flags.iter().all(is_early));
        let mut groups = Vec::new();
        for offers in [&doubt.offers, &doubt.reserves].into_iter().take(1 + usize::from(may_search))
        {
            let share = LEAST_SHARE.max(most / offers.len().max(1)).min(most);
            let offers = offers.iter().take(2 * MOST_OFFERS).cloned();
            let offers = offers
                .filter_map(|next| first.map_or(Some(next.clone()), |first| joined(first, next)));
            let tried = offers.map(|offer| self.try_offer(offer, rounds, share));
            groups.extend(tried.filter(|group| !group.is_empty()).take(most));
            if !groups.is_empty() {
                break;
            }
        }
        fair_choice(groups, most)
    }

    fn obstacle_to(&self, offer: &Offer) -> Option<String> {
        match self.read(offer) {
            Err(Error::Doubt(further)) => Some(further.cause),
            Err(error) => Some(error.to_string()),
            Ok(input) => input.weights.and_then(|its| its.values?.err()).map(|its| its.to_string()),
        }
    }
}

/// Reads the file. If that ends in a doubt, only the offers that pass their trial stay.
pub(crate) fn read(options: &Options, read: Read) -> Result<Input> {
    let mut doubt = match read(&options.with_its_reading()?, false) {
        Err(Error::Doubt(doubt)) => doubt,
        result => return result,
    };
    let mut trials = Trials {
        options,
        read,
        left: MOST_TRIALS,
        sheet: doubt.sheet.clone(),
        fingerprints: Vec::new(),
    };
    let good = trials.try_all(None, &doubt, MOST_ROUNDS, MOST_OFFERS);
    if let Some(first) = doubt.offers.first().filter(|_| good.is_empty()) {
        doubt.cause += &match trials.obstacle_to(first).filter(|its| *its != doubt.cause) {
            Some(obstacle) => format!("; and {} would not do: {obstacle}", first.flags()),
            None => {
                "; no reading that was tried makes sense of the whole file, so name the columns \
                     with --user, and with --choices or --server"
                    .into()
            }
        };
    }
    doubt.offers = good;
    Err(Error::Doubt(doubt))
}
