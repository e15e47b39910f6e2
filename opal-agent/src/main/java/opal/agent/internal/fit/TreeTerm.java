package opal.agent.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import opal.agent.design.ProbeInformation;
import opal.agent.internal.linear.SparseSystem;
import opal.net.route.Probe;

/**
 * A multicast probe. Let β be the chance that no receiver below a hop gets a packet that reached
 * its top, and N the number of packets that some did. Then ln f = Σ N ln μ + (N of the parent − N)
 * ln β. The Hessian follows from one pass up the tree and one down, in O(Σ subtree size²), and with
 * expected counts it is the Fisher information.
 */
final class TreeTerm implements LikelihoodTerm {
  private final int probe;
  private final Probe tree;
  private final int[] links;

  /** One past the last hop below each hop. */
  private final int[] ends;

  TreeTerm(int probe, Probe tree, int[] links) {
    this.probe = probe;
    this.tree = tree;
    this.links = links;
    ends = IntStream.rangeClosed(1, links.length).toArray();
    for (int hop = links.length - 1; hop >= 0; hop--) {
      if (tree.parent(hop) >= 0) {
        ends[tree.parent(hop)] = Math.max(ends[tree.parent(hop)], ends[hop]);
      }
    }
  }

  @Override
  public int[] links() {
    return links;
  }

  @Override
  public void addExposure(Scale scale, double[] counts, double[] exposure) {
    for (int hop = 0; hop < links.length; hop++) {
      exposure[links[hop]] += counts[2 + hop];
    }
  }

  /** The packets known to have reached a hop's top that no receiver below it got. */
  private double vanished(double[] counts, int hop) {
    return (tree.parent(hop) < 0 ? counts[0] : counts[2 + tree.parent(hop)]) - counts[2 + hop];
  }

  @Override
  public double value(Scale scale, double[] counts, double[] x) {
    var pass = new UpwardPass(x);
    double sum = 0;
    for (int hop = 0; hop < links.length; hop++) {
      if (pass.mu[hop] > 0) {
        sum +=
            counts[2 + hop] * x[links[hop]]
                - vanished(counts, hop) * StrictMath.log(pass.beta[hop]);
      }
    }
    return sum;
  }

  @Override
  public void addDerivatives(
      Scale scale,
      double[] counts,
      double[] x,
      double[] gradient,
      SparseSystem hessian,
      boolean expected) {
    var pass = new UpwardPass(x);
    double[] unseen = new double[links.length];
    pass.addGradient(counts, unseen, gradient);
    hessian.addBlock(probe, pass.hessian(expected ? pass.expectedUnseen(counts[0]) : unseen));
  }

  @Override
  public Score score(Scale scale, double[] x) {
    var pass = new UpwardPass(x);
    double[] unseen = new double[links.length];
    return (counts, gradient) -> pass.addGradient(counts, unseen, gradient);
  }

  @Override
  public ProbeInformation information(Scale scale, double[] x, double[] slopes, double dispersion) {
    var pass = new UpwardPass(x);
    double[][] block = pass.hessian(pass.expectedUnseen(1));
    for (int i = 0; i < links.length; i++) {
      for (int j = 0; j < links.length; j++) {
        block[i][j] *= slopes[links[i]] * slopes[links[j]];
      }
    }
    return ProbeInformation.block(links, block);
  }

  /** The quantities of the pass up the tree, by hop. */
  private final class UpwardPass {
    final double[] mu = new double[links.length];
    final double[] beta = new double[links.length];

    /** (1 − β)/β, the derivative of ln β in the hop's own x. */
    final double[] odds = new double[links.length];

    /**
     * The chance that an unseen packet crossed the hop: the derivative of ln β in a child's ln β.
     */
    final double[] rho = new double[links.length];

    UpwardPass(double[] x) {
      double[] below = new double[links.length];
      Arrays.setAll(below, hop -> tree.receiverAt(hop) >= 0 ? 0 : 1);
      for (int hop = links.length - 1; hop >= 0; hop--) {
        mu[hop] = StrictMath.exp(-x[links[hop]]);
        beta[hop] = mu[hop] * below[hop] - StrictMath.expm1(-x[links[hop]]);
        odds[hop] = mu[hop] * (1 - below[hop]) / beta[hop];
        rho[hop] = mu[hop] * below[hop] / beta[hop];
        if (tree.parent(hop) >= 0) {
          below[tree.parent(hop)] *= beta[hop];
        }
      }
    }

    /**
     * Also fills in the expected packets that reached each hop's top, and then no receiver below
     * it.
     */
    void addGradient(double[] counts, double[] unseen, double[] gradient) {
      for (int hop = 0; hop < links.length; hop++) {
        int parent = tree.parent(hop);
        unseen[hop] = vanished(counts, hop) + (parent < 0 ? 0 : unseen[parent] * rho[parent]);
        gradient[links[hop]] += counts[2 + hop] - unseen[hop] * odds[hop];
      }
    }

    double[] expectedUnseen(double packets) {
      double[] reaching = new double[links.length];
      double[] unseen = new double[links.length];
      for (int hop = 0; hop < links.length; hop++) {
        int parent = tree.parent(hop);
        reaching[hop] = parent < 0 ? packets : reaching[parent] * mu[parent];
        unseen[hop] = reaching[hop] * beta[hop];
      }
      return unseen;
    }

    double[][] hessian(double[] unseen) {
      double[][] hessian = new double[links.length][links.length];
      // For the hops below the present one: the derivative of its children's Σ ln β.
      double[] slope = new double[links.length];
      for (int hop = links.length - 1; hop >= 0; hop--) {
        hessian[hop][hop] = unseen[hop] * odds[hop] / beta[hop];
        double cross = unseen[hop] * rho[hop] / beta[hop];
        double within = unseen[hop] * rho[hop] * (1 - rho[hop]);
        for (int i = hop + 1; i < ends[hop]; i++) {
          hessian[hop][i] = cross * slope[i];
          hessian[i][hop] = cross * slope[i];
          for (int j = hop + 1; j < ends[hop]; j++) {
            hessian[i][j] -= within * slope[i] * slope[j];
          }
        }
        for (int i = hop + 1; i < ends[hop]; i++) {
          slope[i] *= rho[hop];
        }
        slope[hop] = odds[hop];
      }
      return hessian;
    }
  }
}
