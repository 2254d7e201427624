package windsift.plant;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Collectors;
import windsift.state.In;
import windsift.state.Out;

/** What one id's limits allow during one step. A limit may start or end within the step, so that has parts. */
public record Allowance(List<Part> parts) {
    public static final Allowance ALL = ofCap(Limit.LIFTED);

    /**
     * A part of the step with the same limits. Either is infinite if there is none of that kind.
     *
     * @param weight its share of the step
     */
    public record Part(float weight, float availableKw, float capKw) {
        double shareOf(double capacityKw) {
            return availableKw >= capacityKw ? 1 : availableKw / capacityKw;
        }
    }

    /** Whether a power has come so near a cap that this may have held it back. */
    public static boolean isAtCap(double kilowatts, double capKw) {
        return kilowatts >= 0.95 * capKw;
    }

    public static Allowance ofCap(double kilowatts) {
        return new Allowance(List.of(new Part(1, Float.POSITIVE_INFINITY, (float) kilowatts)));
    }

    /**
     * The power that a plant delivers in place of another.
     *
     * @param sharedKw the plant's capacity, or less if the power already allows for an outage
     */
    public double applyTo(double kilowatts, double sharedKw) {
        double sum = 0;
        for (Part part : parts) {
            sum += part.weight() * Math.min(part.capKw(), part.shareOf(sharedKw) * kilowatts);
        }
        return sum;
    }

    /** What is already expected to be missing, as from turbines that have stopped, is a part of an announced outage. */
    public static double sharedKw(double capacityKw, float expectedKw, float availableKw) {
        return capacityKw * (availableKw > 0 ? Math.max(0, Math.min(1, expectedKw / availableKw)) : 1);
    }

    /** The share of a capacity that is in service, on average. */
    public double shareOf(double capacityKw) {
        return parts.stream()
                .mapToDouble(part -> part.weight() * part.shareOf(capacityKw))
                .sum();
    }

    public double leastCapKw() {
        return parts.stream().mapToDouble(Part::capKw).min().orElseThrow();
    }

    /** What a farm's allowance means for a member with some share of it. Nothing says which members are out of service, unless all are. */
    public Allowance forMember(double share) {
        return new Allowance(parts.stream()
                .map(part -> new Part(
                        part.weight(),
                        Float.POSITIVE_INFINITY,
                        part.availableKw() == 0 ? 0 : (float) (share * part.capKw())))
                .toList());
    }

    Allowance withCap(double statedKw, double otherKw) {
        return new Allowance(parts.stream()
                .map(part ->
                        part.capKw() == statedKw ? new Part(part.weight(), part.availableKw(), (float) otherKw) : part)
                .toList());
    }

    /** Writes some by the ids that they are for. */
    public static void write(Map<String, Allowance> byId, Out out) {
        out.list(
                new TreeSet<>(byId.keySet()),
                id -> out.text(id)
                        .list(
                                requireNonNull(byId.get(id)).parts(),
                                part -> out.floats(part.weight(), part.availableKw(), part.capKw())));
    }

    public static Map<String, Allowance> read(In in) {
        return in
                .list(() ->
                        Map.entry(in.text(), new Allowance(in.list(() -> new Part(in.real(), in.real(), in.real())))))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }
}
