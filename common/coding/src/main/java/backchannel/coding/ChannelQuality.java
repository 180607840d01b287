package backchannel.coding;

/**
 * The noise on one real dimension of the two channels.
 *
 * @param rho the forward SNR, linear: values of power 1 meet noise of variance 1/rho
 * @param sigma2 the variance of the feedback noise, relative to the forward noise
 */
public record ChannelQuality(double rho, double sigma2) {}
