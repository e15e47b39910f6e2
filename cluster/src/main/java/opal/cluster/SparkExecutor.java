package opal.cluster;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.LongStream;
import opal.net.input.InputException;
import opal.scenario.experiment.Campaign;
import opal.scenario.experiment.CampaignExecutor;
import opal.scenario.experiment.CampaignListener;
import opal.scenario.experiment.FolderStore;
import opal.scenario.experiment.RunsFailedException;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import scala.reflect.ClassTag;
import scala.runtime.BoxedUnit;

/**
 * Has Spark simulate runs in small batches, and stores each batch as it ends. Spark repeats those
 * of a lost executor.
 */
final class SparkExecutor implements CampaignExecutor {
  /** The runs of one Spark job, which bounds the driver's memory. */
  private static final int WAVE = 50_000;

  private static final int MOST_TASKS = 5000;

  @Override
  public void execute(
      Campaign campaign, LongStream numbers, FolderStore store, CampaignListener listener)
      throws IOException {
    var bundle = new CampaignBundle(campaign);
    // Results are written out as they arrive, so their total size needs no limit.
    SparkConf settings =
        new SparkConf()
            .setIfMissing("spark.app.name", "opal")
            .setIfMissing("spark.driver.maxResultSize", "0")
            .setIfMissing("spark.ui.showConsoleProgress", "false");
    if (!settings.contains("spark.master")) {
      throw new InputException("no Spark master is set; start this jar with spark-submit");
    }
    try (var spark = new JavaSparkContext(settings)) {
      var batch = new Batch(spark.broadcast(bundle));
      for (PrimitiveIterator.OfLong left = numbers.iterator(); left.hasNext(); ) {
        List<Long> wave = new ArrayList<>();
        while (left.hasNext() && wave.size() < WAVE) {
          wave.add(left.nextLong());
        }
        var failure = new AtomicReference<IOException>();
        try {
          spark
              .sc()
              .runJob(
                  spark.parallelize(wave, Math.min(MOST_TASKS, wave.size())).rdd(),
                  batch,
                  (Object task, Map<String, byte[]> files) -> {
                    try {
                      for (Map.Entry<String, byte[]> file : files.entrySet()) {
                        store.adopt(
                            Path.of(file.getKey()),
                            new ByteArrayInputStream(file.getValue()),
                            listener);
                      }
                    } catch (IOException e) {
                      failure.set(e);
                      throw new UncheckedIOException(e);
                    }
                    return BoxedUnit.UNIT;
                  },
                  ClassTag.<Map<String, byte[]>>apply(Map.class));
        } catch (Exception e) {
          // Scala throws checked exceptions without declaring them.
          if (failure.get() != null) {
            throw failure.get();
          }
          throw new RunsFailedException(
              "Spark gave up: " + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
        }
      }
    }
  }
}
