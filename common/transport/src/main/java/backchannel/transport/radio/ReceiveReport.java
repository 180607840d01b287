package backchannel.transport.radio;

import java.util.List;

/**
 * What a receiving radio has heard. Powers are relative to full scale.
 *
 * @param samples those since the lead-in, which the next two are of
 * @param silence the spectrum before the stream, as {@code Periodogram} gives it
 */
public record ReceiveReport(
    long overflows, long samples, double energy, long clippedSamples, List<Double> silence) {}
