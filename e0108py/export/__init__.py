"""Results in other forms: tidy tables, CFD inlet profiles and the calculation report."""
