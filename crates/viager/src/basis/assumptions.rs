//! Settings that have been loaded and checked.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::legs::OwnedLeg;
use super::model::LoadedModel;
use super::policy_group::NAMED;
use super::text::{By, Setting};
use super::{Loader, Overrides, PolicyGroup, PreparedFor, Settings, Text};
use crate::io::stream::in_whole_units;
use crate::mortality::Mortality;
use crate::problem::{Outcome, Problem};
use crate::words::{Key, canonical};
use crate::{Basis, Policy, Product, Request, Valuation, Word};

/// Tables, curves and conventions, loaded from [`Settings`]. Threads can share it.
///
/// ```
/// use viager::{Policy, Settings};
///
/// let assumptions = Settings::default().set("mortality", "sult")?.set("interest", "5%")?.load()?;
/// let valuation = assumptions.value(&Policy::endowment(40.0, 20.0).with_duration(20.0))?;
/// assert_eq!(valuation.reserve, 1.0);
/// # Ok::<(), viager::Problem>(())
/// ```
pub struct Assumptions {
    #[doc(hidden)]
    pub settings: Settings,
    #[doc(hidden)]
    pub loader: Loader,
    /// The group where no row says anything. It fails if the basis chooses by a column.
    pub(crate) usual: Outcome<PolicyGroup>,
    /// The group of a request with legs of its own, and then of each standard product by its code.
    /// There are none where the usual group serves every product.
    by_product: Vec<OnceLock<Outcome<PolicyGroup>>>,
    /// The words whose own names head a column that is in some unit, and how many of it make 1.
    units: Vec<(Word, f64)>,
    pub(super) for_solvency: OnceLock<Outcome<Box<Assumptions>>>,
}

impl Settings {
    /// Reads the tables and curves, and checks every word.
    pub fn load(&self) -> Result<Assumptions, Problem> {
        let mut settings = self.clone();
        settings.share_out_choices();
        let loader = Loader::new(settings.dialect.clone(), settings.supplied.clone());
        let is_read = |path: &&Path| settings.supplied.keys().all(|name| Path::new(name) != *path);
        settings.file.path.as_deref().filter(is_read).inspect(|path| loader.record_file(path));
        check_each_word(&settings, &loader)?;
        settings.refuse_unused_given()?;
        if settings.solvency_words().next().is_some() {
            settings.solvency_rules()?;
        }
        let usual = settings
            .resolve(&Overrides::default())
            .and_then(|words| PolicyGroup::new(words, &settings, &loader));
        let is_of_product =
            |(key, by): (Key, By)| key.word == Word::Product || by.name() == Word::Product.name();
        let usual_product = settings.fixed(Word::Product).map(|name| name.text.as_str());
        let mut names = Product::NAMES.iter().map(|name| name.text).chain(usual_product);
        let products_differ = names.any(|name| settings.product(name).is_some())
            || settings.choices().any(is_of_product);
        let places = if products_differ { 1 + Product::NAMES.len() } else { 0 };
        let by_product = std::iter::repeat_with(OnceLock::new).take(places).collect();
        let own =
            settings.mappings().filter(|column| canonical(&column.column.text) == column.name);
        let units =
            own.filter_map(|column| Word::from_name(&column.name).zip(column.unit)).collect();
        Ok(Assumptions {
            settings,
            loader,
            usual,
            by_product,
            units,
            for_solvency: OnceLock::new(),
        })
    }
}

impl Assumptions {
    /// A policy's premium and reserve, to the bit as `viager value` gives them.
    ///
    /// Where the policy has a word's default, such as a frequency of 1, the settings may give it
    /// another value. So may a product of the basis file that has the name of the policy's.
    pub fn value(&self, policy: &Policy) -> Result<Valuation, Problem> {
        let of_product = self.group_of(policy.product, !policy.legs.is_empty())?;
        of_product.group.with_request(|usual| {
            let mut usual: Request = *usual;
            if !of_product.is_by_product && (policy.product.is_some() || !policy.legs.is_empty()) {
                (usual.policy.product, usual.policy.legs) = (None, &[]);
            }
            let policy = usual.complete(policy)?;
            Ok(of_product.with_basis_for(&policy, |basis| basis.value(&policy))??)
        })
    }

    /// Calls `then` with the basis. The settings' words about policies are not part of it.
    pub fn with_basis<T>(&self, then: impl FnOnce(&Basis) -> T) -> Result<T, Problem> {
        Ok(self.group_of(None, false)?.with_basis(then))
    }

    /// Calls `then` with the basis of a policy's product, prepared for that policy.
    pub fn with_basis_for<T>(
        &self,
        policy: &Policy,
        then: impl FnOnce(&Basis) -> T,
    ) -> Result<T, Problem> {
        self.group_of(policy.product, !policy.legs.is_empty())?.with_basis_for(policy, then)
    }

    /// Calls `then` with the basis, prepared for a batch of policies that differ from this one in
    /// their product, years and amount. For products of the basis file, use a
    /// [`Batch`](crate::batch::Batch).
    pub fn with_basis_like<T>(
        &self,
        policy: &Policy,
        then: impl FnOnce(&Basis) -> T,
    ) -> Result<T, Problem> {
        self.group_of(policy.product, !policy.legs.is_empty())?.with_basis_like(policy, then)
    }

    /// Calls `then` with a request that holds what the settings say of policies, for the caller to
    /// complete.
    pub fn with_request<T>(&self, then: impl FnOnce(&mut Request) -> T) -> Result<T, Problem> {
        self.group_of(None, false)?.with_request(then)
    }

    /// What a user should know of the tables read and the results so far.
    pub fn notes(&self) -> Vec<String> {
        self.loader.notes().into_iter().chain(self.settings.notes_on_flags(&self.loader)).collect()
    }

    /// The files read so far.
    pub fn files(&self) -> Vec<PathBuf> {
        self.loader.files()
    }

    #[doc(hidden)]
    pub fn usual(&self) -> Outcome<&PolicyGroup> {
        self.usual.as_ref().map_err(Problem::clone)
    }

    /// What holds for a request that gives a standard product, or legs, or neither.
    #[doc(hidden)]
    #[inline]
    pub fn group_of(&self, product: Option<Product>, has_legs: bool) -> Outcome<ProductGroup<'_>> {
        self.refuse_typed_shocks()?;
        let place = product.map(|product| product as usize).or(has_legs.then_some(0));
        let Some(own) = place.and_then(|place| self.by_product.get(place)) else {
            return Ok(ProductGroup {
                loader: &self.loader,
                group: self.usual()?,
                is_by_product: false,
            });
        };
        let group = own.get_or_init(|| {
            let (mut overrides, name) =
                (Overrides::default(), Text::typed(product.map_or("", Product::name)));
            match product.is_some() && self.settings.maps_own_column(Word::Product.into()) {
                true => overrides.columns.insert(Word::Product.name().to_owned(), name),
                false => overrides.words.insert(Word::Product.into(), name),
            };
            PolicyGroup::new(self.settings.resolve(&overrides)?, &self.settings, &self.loader)
        });
        let group = group.as_ref().map_err(Problem::clone)?;
        Ok(ProductGroup { loader: &self.loader, group, is_by_product: true })
    }

    /// Whoever gives a shock to a call that has one result would take that for the shocked one.
    #[inline]
    pub(crate) fn refuse_typed_shocks(&self) -> Outcome<()> {
        if self.settings.shocks.is_empty() {
            return Ok(());
        }
        Err(Problem::new("shock: has no meaning for one basis")
            .with_help("a batch gives the figures under each shock"))
    }

    /// Whether a product's code can change more than the product.
    #[doc(hidden)]
    #[inline]
    pub fn goes_by_product(&self) -> bool {
        !self.by_product.is_empty()
    }

    /// A figure from the column that a word heads, if `[columns]` gives that column a unit.
    #[doc(hidden)]
    #[inline]
    pub fn converted(&self, word: Word, figure: f64) -> Option<f64> {
        self.units
            .iter()
            .find(|(known, _)| *known == word)
            .map(|&(_, unit)| in_whole_units(figure, unit))
    }

    /// The names that the basis file gives its products.
    #[doc(hidden)]
    pub fn product_names(&self) -> impl Iterator<Item = &str> {
        self.settings.file.products.keys().map(String::as_str)
    }

    /// The names of the shocks.
    #[doc(hidden)]
    pub fn shock_names(&self) -> impl Iterator<Item = &str> {
        self.settings.shocks().map(|shock| shock.name.as_str())
    }

    /// The first life's mortality, where the basis has just one and uses it as it is.
    #[doc(hidden)]
    pub fn mortality(&self) -> Outcome<&dyn Mortality> {
        let group = self.usual()?;
        let tables = [&group.pricing, group.valuing(None)].map(|loaded| loaded.tables.each_ref());
        let mut all = tables.iter().flatten().copied().flatten();
        let first = group.pricing.tables[0].as_ref();
        let first = first.ok_or_else(|| Problem::new("mortality: is needed"))?;
        if group.pricing.is_printed() || all.any(|table| !Arc::ptr_eq(table, first)) {
            return Err(Problem::new(
                "mortality: the basis has several, or values on printed columns",
            )
            .with_help("open a basis with only the mortality that you want"));
        }
        Ok(&*first.model)
    }
}

/// What the settings say of all policies of one product, for requests that give words by their codes.
#[derive(Clone, Copy)]
pub struct ProductGroup<'a> {
    loader: &'a Loader,
    group: &'a PolicyGroup,
    /// Whether the product was looked up, and so is in the request already.
    pub is_by_product: bool,
}

impl ProductGroup<'_> {
    /// Calls `then` with a request that holds the words about policies, for the caller to complete.
    #[inline]
    pub fn with_request<T>(self, then: impl FnOnce(&mut Request) -> T) -> Outcome<T> {
        self.group.with_request(|request| Ok(then(request)))
    }

    /// Whether the first life's rates depend on its age at issue.
    pub fn is_select(self) -> bool {
        self.group.valuing(None).tables[0]
            .as_ref()
            .is_some_and(|table| table.model.outline().select_period > 0)
    }

    /// Calls `then` with the basis.
    pub fn with_basis<T>(self, then: impl FnOnce(&Basis) -> T) -> T {
        self.group.with_basis(self.loader, None, None, then)
    }

    /// Calls `then` with the basis, prepared for a policy.
    pub fn with_basis_for<T>(self, policy: &Policy, then: impl FnOnce(&Basis) -> T) -> Outcome<T> {
        self.with_prepared(policy, PreparedFor::Own, then)
    }

    /// Calls `then` with the basis, prepared for all that differ from a policy in product, years
    /// and amount.
    pub fn with_basis_like<T>(self, policy: &Policy, then: impl FnOnce(&Basis) -> T) -> Outcome<T> {
        self.with_prepared(policy, PreparedFor::AllAges, then)
    }

    fn with_prepared<T>(
        self,
        policy: &Policy,
        prepared_for: PreparedFor,
        then: impl FnOnce(&Basis) -> T,
    ) -> Outcome<T> {
        self.group.check_second_life(policy.second.is_some())?;
        self.group.note_closure(policy, self.loader);
        Ok(self.group.with_basis(self.loader, Some((policy, prepared_for)), None, then))
    }
}

/// Tries every text of every word on its own, so that a fault in the basis is told once, and not
/// for each row that meets it.
fn check_each_word(settings: &Settings, loader: &Loader) -> Outcome<()> {
    let is_beaten = |key: &Key, setting: &Setting| {
        settings.flags.get(key).is_some_and(|flag| !std::ptr::eq(flag, setting))
    };
    for (key, setting) in settings
        .all()
        .filter(|(key, setting)| !NAMED.contains(&key.word) && !is_beaten(key, setting))
    {
        for text in setting.texts().into_iter().filter(|text| !text.text.is_empty()) {
            if key.word != Word::Product || settings.product(&text.text).is_none() {
                PolicyGroup::check(*key, text, settings, loader)?;
            }
        }
    }
    for text in settings.file.tables.keys().map(|name| Text::typed(name)) {
        let reference = settings.named_table(&text)?;
        let load = if settings.has_models() { Loader::transition } else { Loader::mortality };
        reference.target.clone().read(|_| load(loader, reference))?;
    }
    for model in settings.file.models.values() {
        LoadedModel::new(model, None, settings, loader)?;
    }
    settings.shocks().try_for_each(|shock| shock.check_transitions(settings))?;
    let states = settings.states();
    for reference in settings.file.curves.keys().map(|name| settings.curve(&Text::typed(name))) {
        reference.target.clone().read(|_| loader.interest(reference))?;
    }
    for leg in settings.file.products.values().flat_map(|product| &product.legs) {
        OwnedLeg::new(
            &leg.iter().filter(|(key, _)| key != "cause").cloned().collect(),
            None,
            None,
            &states,
            settings,
            loader,
        )?;
    }
    Ok(())
}
