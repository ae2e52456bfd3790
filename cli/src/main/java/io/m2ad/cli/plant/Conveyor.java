package io.m2ad.cli.plant;

import io.m2ad.core.series.Row;
import io.m2ad.core.settings.AssetDefinition;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One simulated conveyor. It runs two shifts on weekdays and one on Saturday, and stands still at
 * night, on Sunday and in the odd breakdown.
 */
public final class Conveyor implements Machine {
  public static final String THROUGHPUT = "throughput";
  public static final String AVAILABILITY = "availability";
  public static final String HALL_TEMPERATURE = "hall-temperature";

  /** Where the bearings that carry a vibration and temperature sensor sit. */
  public static final List<String> POSITIONS = List.of("drive-end", "gearbox", "tail-pulley");

  /** The time between two readings. */
  public static final Duration STEP = Duration.ofMinutes(5);

  static final int MOTORS = 2;
  private static final double PACKAGES_AT_FULL_LOAD = 900;

  /**
   * A bearing that begins to wear at {@code onset}, is twice as rough after {@code doubling}, and
   * is new again from {@code repair} on.
   */
  public record Wear(String position, Instant onset, Duration doubling, Instant repair) {
    /** Nobody repairs it. */
    public Wear(String position, Instant onset, Duration doubling) {
      this(position, onset, doubling, Instant.MAX);
    }

    double at(String where, Instant time) {
      double progress = (double) Duration.between(onset, time).toSeconds() / doubling.toSeconds();
      return where.equals(position) && progress > 0 && time.isBefore(repair)
          ? progress * Math.sqrt(progress)
          : 0;
    }
  }

  private final String name;
  private final @Nullable Wear wear;
  private final Surroundings surroundings;
  private final Random random;
  private final double ratedAmps;
  private final double[] roughness = new double[POSITIONS.size()];
  private final double[] heat = new double[POSITIONS.size()];
  private final double[] wander = new double[POSITIONS.size()];
  private double demand;
  private double weather;
  private double load;
  private double availability = 100;

  /** In steady surroundings. */
  public Conveyor(String name, long seed, @Nullable Wear wear) {
    this(name, seed, wear, Surroundings.STEADY);
  }

  public Conveyor(String name, long seed, @Nullable Wear wear, Surroundings surroundings) {
    this.surroundings = surroundings;
    this.name = name;
    this.wear = wear;
    this.random = new Random(seed);
    this.ratedAmps = 6 + 4 * random.nextDouble();
    Arrays.setAll(roughness, p -> 1.6 + 1.2 * random.nextDouble());
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public AssetDefinition definition() {
    return Plant.definition();
  }

  @Override
  public List<Row> hour(Instant start) {
    plan(start);
    return Stream.iterate(
            start, time -> time.isBefore(start.plusSeconds(3600)), time -> time.plus(STEP))
        .map(this::read)
        .toList();
  }

  private void plan(Instant start) {
    ZonedDateTime time = start.atZone(ZoneOffset.UTC);
    int closing =
        switch (time.getDayOfWeek()) {
          case SUNDAY -> 0;
          case SATURDAY -> 14;
          default -> 22;
        };
    demand = 0.7 * demand + 0.06 * random.nextGaussian();
    weather = 0.9 * weather + 0.25 * random.nextGaussian();
    Arrays.setAll(wander, p -> 0.5 * wander[p] + 0.03 * random.nextGaussian());
    boolean planned = time.getHour() >= 6 && time.getHour() < closing;
    boolean stopped = planned && random.nextDouble() < 0.03;
    double shiftLoad = (time.getHour() < 14 ? 0.8 : 0.55) * surroundings.business(start);
    load = planned && !stopped ? Math.max(0.2, Math.min(1, shiftLoad + demand)) : 0;
    availability =
        stopped ? 20 + 25 * random.nextDouble() : planned ? 100 - 1.5 * random.nextDouble() : 100;
  }

  private Row read(Instant time) {
    boolean running = load > 0;
    Map<String, Double> values = new LinkedHashMap<>();
    for (int motor = 1; motor <= MOTORS; motor++) {
      double amps =
          running ? ratedAmps / motor * (0.55 + 0.45 * load) * noise(0.05) : 0.15 * noise(0.3);
      values.put("amperage/motor-" + motor + "/mean", amps);
    }
    double room =
        19
            + surroundings.warmth(time)
            + weather
            + 1.5 * Math.sin(2 * Math.PI * (time.getEpochSecond() % 86_400 - 32_400) / 86_400);
    for (int p = 0; p < POSITIONS.size(); p++) {
      double worn = wear == null ? 0 : wear.at(POSITIONS.get(p), time);
      double shake = running ? roughness[p] * (0.75 + 0.35 * load + wander[p]) : 0;
      heat[p] += 0.12 * ((running ? (9 + 9 * load) * (1 + 0.45 * worn) : 0) - heat[p]);
      String sensor = "monitron/" + POSITIONS.get(p);
      values.put(sensor + "/velocity-rms", (0.08 + shake * (1 + worn)) * noise(0.08));
      values.put(
          sensor + "/acceleration-peak", (0.2 + 2.4 * shake * (1 + 1.3 * worn)) * noise(0.15));
      values.put(sensor + "/temperature", room + heat[p] + 0.3 * random.nextGaussian());
    }
    values.put(THROUGHPUT, Math.rint(PACKAGES_AT_FULL_LOAD * load * noise(0.06)));
    values.put(AVAILABILITY, availability);
    values.put(HALL_TEMPERATURE, Math.rint(10 * room) / 10);
    values.replaceAll((signal, value) -> Math.rint(value * 1000) / 1000);
    return Row.of(time, values);
  }

  private double noise(double share) {
    return Math.exp(share * random.nextGaussian());
  }
}
