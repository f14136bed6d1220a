"""The warnings that reverse or undermine a run's advice, each as a noun phrase for a sweep's first sentence."""

from language.messages import say

CAVEATS = {
    "constraints_unmet": say("constraints that cannot be met"),
    "constraints_break_later": say("limits that break after the horizon"),
    "postponed": say("infections that are postponed rather than prevented"),
    "subsidy": say("a policy that rests on a subsidy"),
    "ends_unaided": say("an epidemic that ends unaided"),
    "nothing_helps": say("no measure that beats doing nothing"),
    "icu_overload": say("intensive care over capacity"),
    "never_lifted": say("distancing that can never be lifted"),
    "epidemic_unfinished": say("an epidemic that is not over at the horizon"),
    "groups_differ": say("two-group reductions far from the pooled ones"),
    "earlier_waves": say("a fit distorted by earlier waves"),
    "wave_split": say("a fit that cuts a wave in two"),
    "not_one_wave": say("a fit that does not describe the counts"),
    "fit_at_limit": say("a fitted rate at its limit"),
    "no_incubation": say("an epidemic stopped by incubation_rate 0"),
    "nobody_infected": say("nobody infected at the start"),
    "default_exposed": say("a default initial_exposed well above initial_infected"),
    "region_not_place": say("counts that are not of the place"),
    "reports_stopped": say("reports that have stopped"),
    "reports_sparse": say("reports too far apart to show a trend"),
    "too_few_counts": say("counts too few to show a trend"),
    "more_infections_than_people": say("counts that imply more infections than people"),
    "fewer_infections_than_cases": say("deaths too few for the disease"),
    "scale_guessed": say("an epidemic whose size is a guess"),
    "immunity_lowered": say("spread too fast for the disease"),
    "runs_failed": say("no result"),
}
