"""Every tolerance of the numerical routes, each with its reason. The exact routes have none."""

#: The error of an extrapolated coefficient is an estimate, which is seldom low by more than a few times.
#: Within so many errors of zero, a coefficient agrees with zero.
AGREES_WITHIN = 10
#: Beyond so many errors a coefficient is not zero, and a change of it is seen. Between the two is undecided.
REFUTED_BEYOND = 1000

#: A pass needs this tolerance in every direction, as a fraction of the leading coefficient. A missing
#: term of any ordinary size is far larger, and the directions beside an edge can still reach it.
SHARPNESS = 1e-7
#: With no series beside it, a direction is followed until it is this sharp or its values end. A term that
#: the formula omits may be small all over the region, as exp(-10π) is.
SHARPNESS_ALONE = 1e-20
#: Where values are dear, only the first direction goes on that far, and the others stop here.
SHARPNESS_DEAR = 1e-9
#: An unknown is resolved if its tolerance is this fraction of its value, or of 1 if the value is smaller.
UNKNOWN_RESOLVED = 1e-4
#: A change of the constants counts as none if it moves no coefficient by this fraction of its error, far too
#: little to alter a verdict. That ends a fit, and the search for all that a formula can give.
NO_CHANGE = 1e-4
#: A term is beyond the order if it falls faster by this much of a degree, which no logarithm makes up over
#: the hundreds of digits where that is measured. Against an O(...), it may seem to grow by the second factor.
BEYOND_BY, BOUNDED_WITHIN = 1 / 8, 1.5

#: The terms that are read off a formula must give its value at a second distance to this fraction. Powers
#: and logarithms do so to 70 digits, and anything else misses by far more.
STEADINESS = 1e-30
#: No error is taken to be less than this fraction of the leading coefficient, which that reading allows.
LEAST_ERROR = 1e-35

#: An identity that is known by its digits passes if so many agree, beyond those typed in the formula:
#: a formula of n digits can be tuned to match about n digits of anything.
DIGITS_TO_AGREE = 30
#: The quadrature of a defining integral confirms an exact value to this absolute error, which its sums reach.
QUADRATURE_ERROR = 1e-6
