package backchannel.experiment;

import backchannel.coding.text.Unit;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** The values that a key takes, beyond what its component's type and name say. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface Takes {
  /** The key, if it is not the component's name in snake case and less any {@code Nanos}. */
  String name() default "";

  /** The unit, if the name does not end in it. A duration's range is in seconds. */
  Unit unit() default Unit.NONE;

  double min() default 0;

  double max() default 0;

  /** Whether the range is in samples for a duration, or in sample rates for a frequency. */
  boolean bySampleRate() default false;

  /** The only whole numbers allowed. */
  String[] choices() default {};

  /**
   * The default as it would be typed, or a list's items. A stored result that lacks the key ran
   * with this, so it never changes: a {@link DependentDefault} takes its place in new runs.
   */
  String[] byDefault() default {};

  /**
   * For the manual, the default of a key that takes the codes to work out. It is null until the
   * link's design fills it in.
   */
  String byDesign() default "";

  int maxItems() default 0;

  /** What messages call a list's items, and the list that they show. */
  String items() default "";

  String example() default "";

  /** The word that is typed for an empty list. */
  String emptyWord() default "";

  /** Whether a text is a path. */
  boolean path() default false;

  /** Whether a text is a ZeroMQ endpoint. */
  boolean endpoint() default false;

  /** Whether a text is null unless it is given, or a section unless one of its keys is. */
  boolean optional() default false;

  /** What it sets, if keys beside it set that in other ways. All but one of them are null. */
  String sets() default "";

  /**
   * When it is in force, by an earlier key beside it: {@code key=value}, {@code key=one|other} or
   * {@code key!=value}.
   */
  String when() default "";

  /** The refusal if a scheme on blocks of bits, {@code %s}, has no such key. It is then null. */
  String notOnBlocks() default "";
}
