package opal.cluster;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.LongStream;
import opal.scenario.campaign.RunStore;
import opal.scenario.campaign.Threads;
import org.apache.spark.broadcast.Broadcast;
import scala.runtime.AbstractFunction1;

/**
 * One Spark task: it simulates some runs into a scratch store, and returns that store's files in
 * order.
 */
final class Batch extends AbstractFunction1<scala.collection.Iterator<Long>, Map<String, byte[]>>
    implements Serializable {
  private static final long serialVersionUID = 1;

  private final Broadcast<Shipment> shipment;

  Batch(Broadcast<Shipment> shipment) {
    this.shipment = shipment;
  }

  @Override
  public Map<String, byte[]> apply(scala.collection.Iterator<Long> runs) {
    LongStream.Builder numbers = LongStream.builder();
    while (runs.hasNext()) {
      numbers.add(runs.next());
    }
    try {
      var store = new RunStore(Shipment.scratch());
      try {
        new Threads(1).simulate(shipment.value().campaign(), numbers.build(), store, units -> {});
        Map<String, byte[]> files = new LinkedHashMap<>();
        store.forEachFile(
            (relative, content) -> files.put(relative.toString(), content.readAllBytes()));
        return files;
      } finally {
        RunStore.deleteTree(store.results());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
