/** SoapySDR's C API, which is loaded only when a radio is asked for. */
@NullMarked
package backchannel.transport.radio.soapy;

import org.jspecify.annotations.NullMarked;
