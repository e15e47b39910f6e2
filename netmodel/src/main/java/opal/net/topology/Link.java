package opal.net.topology;

import java.util.Arrays;
import java.util.Map;

/** An immutable link between two named nodes, with the attributes that have been stated for it. */
public final class Link {
  private final String source;
  private final String target;

  /** By attribute; NaN where none is stated. */
  private final double[] values;

  /** A link that states no attributes. */
  public Link(String source, String target) {
    this(source, target, new double[Attribute.values().length]);
    Arrays.fill(values, Double.NaN);
  }

  private Link(String source, String target, double[] values) {
    this.source = source;
    this.target = target;
    this.values = values;
  }

  public String source() {
    return source;
  }

  public String target() {
    return target;
  }

  /** Whether the attribute has been given a value. */
  public boolean states(Attribute attribute) {
    return !Double.isNaN(values[index(attribute)]);
  }

  /** The stated value, or else the attribute's default. */
  public double get(Attribute attribute) {
    return states(attribute) ? values[index(attribute)] : attribute.defaultValue();
  }

  /** A copy that states this value. */
  public Link with(Attribute attribute, double value) {
    double[] changed = values.clone();
    changed[index(attribute)] = value;
    return new Link(source, target, changed);
  }

  /** A copy that states these values. */
  public Link with(Map<Attribute, Double> stated) {
    double[] changed = values.clone();
    stated.forEach((attribute, value) -> changed[index(attribute)] = value);
    return new Link(source, target, changed);
  }

  /** A copy between other nodes. */
  public Link between(String newSource, String newTarget) {
    return new Link(newSource, newTarget, values);
  }

  /** Whether the two links state the same values. */
  public boolean alike(Link other) {
    return Arrays.equals(values, other.values);
  }

  @SuppressWarnings("EnumOrdinal") // The index never leaves this class.
  private static int index(Attribute attribute) {
    return attribute.ordinal();
  }

  @Override
  public String toString() {
    return source + "-" + target;
  }

  /** A copy in the opposite direction. */
  public Link reversed() {
    return new Link(/* source= */ target, /* target= */ source, values);
  }
}
