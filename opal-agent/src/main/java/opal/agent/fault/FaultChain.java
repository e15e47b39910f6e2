package opal.agent.fault;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One Markov chain over the sites' values. They are continuous: on a grid, millions of packets
 * would put the gap between a fault and its nearest grid value down to other links.
 */
final class FaultChain {
  /** Log odds at which a move has less than one chance in 10²¹. */
  private static final double HOPELESS = -50;

  private final FaultProblem problem;
  private final FaultSites sites;
  private final Variates random;
  private final FaultPrior prior;
  private final double[] values;
  private final LineSampler lines;
  private final @Nullable PathSampler paths;
  private List<RouteCount> routes;
  private RouteLikelihood likelihood;

  /** Whether the likelihood was set to the values, and nothing has moved since. */
  private boolean current;

  /**
   * Starts near the maximum of the likelihood, which it climbs to from some links' values and from
   * random ones where those are NaN.
   */
  FaultChain(FaultProblem problem, double[] start, int climbingSteps, int seed) {
    this.problem = problem;
    sites = problem.sites;
    random = new Variates(seed);
    values = new double[sites.size];
    prior = new FaultPrior(problem, values);
    Arrays.fill(values, prior.floor());
    lines = new LineSampler(prior, values, random);
    paths = problem.flows.size() == 0 ? null : new PathSampler(problem, values, random);
    routes = paths == null ? problem.known : paths.draw();
    likelihood = new RouteLikelihood(sites, routes);
    for (int link : problem.links) {
      values[link] =
          Double.isNaN(start[link])
              ? random.logUniform(0.3, 3) * problem.threshold
              : Math.max(start[link], problem.threshold / 100);
    }
    likelihood.climb(values, climbingSteps);
    for (int link : problem.links) {
      values[link] = Math.max(values[link], random.exponential(prior.ordinaryMean(link) / 100));
    }
  }

  /** The routes, with each flow on the path last drawn for it. */
  List<RouteCount> routes() {
    return routes;
  }

  double[] totals() {
    return sites.totals(values);
  }

  /** Updates every site and then the prior, and adds what it saw to the tally. */
  void sweep(FaultTally tally) {
    if (paths != null) {
      paths.exchange(lines);
      routes = paths.draw();
      likelihood = new RouteLikelihood(sites, routes);
    }
    if (paths != null || !current) {
      likelihood.setTo(values);
    }
    for (int site : problem.observed) {
      jump(site, tally);
      adjust(site);
    }
    tally.endSweep(totals());
    problem.confounding.lines.forEach(line -> lines.step(line, likelihood));
    problem.confounding.twins.forEach(this::exchangeAmong);
    int lossy = likelihood.lossyRoutes();
    for (int pair = Math.min(3 * lossy, 12 + Math.min(lossy, sites.links) / 8); pair > 0; pair--) {
      exchangeAmong(Arrays.stream(likelihood.linksOf(random.below(lossy))).distinct().toArray());
    }
    rescale(prior.learn(random));
  }

  private void exchangeAmong(int[] links) {
    lines.pairAmong(links).ifPresent(line -> lines.step(line, likelihood));
  }

  /**
   * Offers a site a raised value if its own looks ordinary, or the reverse, and picks one of the
   * two by Barker's rule. Both go to the tally by their weights, which measures a small probability
   * far better than counting visits does.
   */
  private void jump(int site, FaultTally tally) {
    double value = values[site];
    double mean = proposedMean(site);
    double low = prior.lowestRaised(site);
    double high =
        Math.min(
            FaultPrior.HIGHEST,
            Math.max(
                3 * problem.threshold,
                3 * (likelihood.lost[site] + 3) / likelihood.delivered[site]));
    double asOrdinary = Variates.exponentialDensity(value, mean);
    double asEither = asOrdinary + Variates.logUniformDensity(value, low, high);
    double other =
        random.uniform() * asEither < asOrdinary
            ? random.logUniform(low, high)
            : random.exponential(mean);
    double otherAsEither =
        Variates.exponentialDensity(other, mean) + Variates.logUniformDensity(other, low, high);
    double logOdds = prior.logOdds(site, other) + TableMath.log(asEither / otherAsEither);
    boolean hopeless =
        site >= sites.links
            && other > value
            && logOdds + likelihood.mostGain(site, other - value, values) < HOPELESS;
    logOdds = hopeless ? Double.NEGATIVE_INFINITY : logOdds + likelihood.gain(site, other - value);
    double chance = Double.isNaN(logOdds) ? 0 : 1 / (1 + TableMath.exp(-logOdds));
    if (site < sites.links) {
      double added = sites.fromSwitches(site, values);
      tally.add(site, value + added, 1 - chance);
      tally.add(site, other + added, chance);
    }
    if (random.uniform() < chance) {
      set(site, other);
    }
  }

  /** An ordinary value's mean, lowered by the deliveries where no loss speaks against that. */
  private double proposedMean(int site) {
    return 1
        / (1 / prior.ordinaryMean(site)
            + (likelihood.lost[site] > 0 ? 0 : likelihood.delivered[site]));
  }

  /**
   * Draws a quiet link's ordinary value afresh, or scales a value by a factor about as fine as its
   * losses can resolve, or coarser.
   */
  private void adjust(int site) {
    double value = values[site];
    if (site >= sites.links && value < problem.threshold) {
      return;
    }
    double other;
    double odds;
    if (site < sites.links && likelihood.lost[site] == 0 && random.below(4) > 0) {
      double mean = proposedMean(site);
      other = random.exponential(mean);
      odds = (other - value) / mean;
    } else {
      odds = random.logFactor(0.3 / Math.sqrt(1 + likelihood.lost[site]));
      other = value * TableMath.exp(odds);
    }
    if ((site < sites.links || other >= problem.threshold)
        && random.accepts(
            odds + prior.logOdds(site, other) + likelihood.gain(site, other - value))) {
      set(site, other);
    }
  }

  private void set(int site, double value) {
    double kept = Math.max(prior.floor(), value);
    likelihood.move(site, kept - values[site]);
    values[site] = kept;
  }

  /**
   * Scales the ordinary links and their mean together. Apart, each holds the other nearly still.
   */
  private void rescale(int[] ordinary) {
    double factor = TableMath.exp(random.logFactor(0.03));
    double[] scaled = values.clone();
    for (int link : ordinary) {
      scaled[link] *= factor;
    }
    current =
        !random.accepts(
            prior.logOddsOfScaling(factor) - likelihood.setTo(values) + likelihood.at(scaled));
    if (!current) {
      prior.scale(factor);
      System.arraycopy(scaled, 0, values, 0, values.length);
    }
  }
}
