//! Payments at the nodes of a short stretch of time, added up so that they can stand as one.

#[derive(Clone, Copy, Default)]
pub(crate) struct MeanPayment {
    /// The sum of their chances, and that of their present values.
    pub(crate) chance: f64,
    pub(crate) value: f64,
    time: f64,
    discount: f64,
    /// The sum of what is expected to be paid, and that of its sizes.
    paid: f64,
    size: f64,
}

impl MeanPayment {
    /// `weighted` is the chance, times the mean multiple of the amount that is paid.
    #[inline]
    pub(crate) fn add(
        &mut self,
        [chance, weighted]: [f64; 2],
        time: f64,
        amount: f64,
        discount: f64,
    ) {
        self.chance += chance;
        self.time += chance * time;
        self.discount += chance * discount;
        self.paid += weighted * amount;
        self.size += (weighted * amount).abs();
        self.value += weighted * amount * discount;
    }

    /// The time, amount and discount of one payment with the same chance and value, unless all are
    /// discounted to nothing. The same amount is expected too, where all have one sign.
    pub(crate) fn mean(&self) -> Option<[f64; 3]> {
        let time = self.time / self.chance;
        (self.discount > 0.0).then(|| match self.paid.abs() == self.size && self.value != 0.0 {
            true => [time, self.paid / self.chance, self.value / self.paid],
            false => [time, self.value / self.discount, self.discount / self.chance],
        })
    }
}
