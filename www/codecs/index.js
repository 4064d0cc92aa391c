// The parts of Mediabunny that read and write video files. They are fetched only for that.

export {
  AudioBufferSource,
  BlobSource,
  BufferTarget,
  CanvasSink,
  CanvasSource,
  canEncodeAudio,
  getFirstEncodableVideoCodec,
  Input,
  MATROSKA,
  MP4,
  Mp4OutputFormat,
  Output,
  QTFF,
  QUALITY_HIGH,
  QUALITY_VERY_HIGH,
  WEBM,
  WebMOutputFormat,
} from "mediabunny";
