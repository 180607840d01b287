package backchannel.coding;

/** A file that an experiment names, and which may be text or binary. */
public sealed interface InputFile permits TextFile, BinaryFile {
  /** The file's name without its folder, for messages. */
  String name();
}
