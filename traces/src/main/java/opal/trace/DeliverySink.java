package opal.trace;

/** Takes delivery records in the order that their packets were sent. */
@FunctionalInterface
public interface DeliverySink {
  /** Takes a record that is valid only during the call. */
  void accept(Delivery delivery);
}
