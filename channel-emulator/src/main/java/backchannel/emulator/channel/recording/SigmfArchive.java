package backchannel.emulator.channel.recording;

import backchannel.coding.BadInputException;
import backchannel.coding.text.Names;
import backchannel.coding.text.TextInput;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;

/** Finds the recording in a SigMF archive, which is a tar file. Nothing is unpacked. */
final class SigmfArchive {
  private final Path path;
  private final TarFile tar;

  /** As when it is unpacked, a later member replaces an earlier one of its name. */
  private final Map<String, TarArchiveEntry> members = new LinkedHashMap<>();

  private SigmfArchive(Path path, TarFile tar) {
    this.path = path;
    this.tar = tar;
    tar.getEntries().forEach(entry -> members.put(entry.getName(), entry));
  }

  static StoredRecording open(Path path) {
    try (FileChannel file = FileChannel.open(Extent.of(path).file())) {
      return read(path, file);
    } catch (IOException e) {
      throw Extent.unreadable(path, e);
    }
  }

  private static StoredRecording read(Path path, FileChannel file) {
    try (TarFile tar = new TarFile(file)) {
      return new SigmfArchive(path, tar).recording();
    } catch (IOException e) {
      throw new BadInputException(
          "The recording " + path + " is not a SigMF archive: a whole, uncompressed tar file.", e);
    }
  }

  private StoredRecording recording() throws IOException {
    String metaName = onlyMeta();
    JsonNode meta;
    try (InputStream in = tar.getInputStream(Objects.requireNonNull(members.get(metaName)))) {
      meta =
          StoredRecording.parse(
              path, TextInput.read(in, path.toString(), TextInput.MAX_FILE_BYTES));
    }
    String folder = metaName.substring(0, metaName.lastIndexOf('/') + 1);
    String dataName =
        folder + StoredRecording.datasetName(path, metaName.substring(folder.length()), meta);
    TarArchiveEntry data = members.get(dataName);
    if (data == null) {
      throw StoredRecording.refuse(path, "lacks its samples, " + Names.quote(dataName));
    }
    if (data.isSparse() || data.isSymbolicLink() || data.isLink()) {
      throw StoredRecording.refuse(
          path, "holds its samples as a link or a sparse file; unpack it with tar first");
    }
    return new StoredRecording(path, meta, new Extent(path, data.getDataOffset(), data.getSize()));
  }

  private String onlyMeta() {
    // The tar of macOS adds a "._" file of attributes beside each real one.
    List<String> metas =
        members.keySet().stream()
            .filter(name -> name.endsWith(SigmfFile.META) && !name.matches("(.*/)?\\._[^/]*"))
            .toList();
    if (metas.isEmpty()) {
      throw StoredRecording.refuse(
          path, "is not a SigMF archive: it holds no " + SigmfFile.META + " file");
    }
    if (metas.size() > 1) {
      throw StoredRecording.refuse(
          path,
          "is an archive of "
              + metas.size()
              + "; unpack it with tar, and name one, such as "
              + Names.quote(metas.get(0)));
    }
    return metas.get(0);
  }
}
