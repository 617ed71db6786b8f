// Vectors are arrays of 3, and matrices are arrays of 16 by columns, as WebGL takes them.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const plus = (a, b, times) => a.map((value, i) => value + times * b[i]);
const unit = a => a.map(value => value / Math.hypot(...a));

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

// The pose of a gear that has turned by `angle` about its own axis. `axes` is 3 by 3, by columns.
function pose(axes, angle, center) {
  const [x, y, z] = [0, 3, 6].map(first => axes.slice(first, first + 3));
  const mixed = (a, b) => x.map((value, i) => a * value + b * y[i]);
  const cos = Math.cos(angle), sin = Math.sin(angle);
  return [...mixed(cos, sin), 0, ...mixed(-sin, cos), 0, ...z, 0, ...center, 1];
}

function bytesOf(base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

// The value of some JSON, with its packed arrays unpacked.
function unpacked(json) {
  const kinds = {
    uint8: Uint8Array, int8: Int8Array, uint16: Uint16Array, uint32: Uint32Array, float32: Float32Array,
  };
  return JSON.parse(json, (key, value) => {
    if (!value?.packed) return value;
    return new kinds[value.packed](bytesOf(value.bytes).buffer);
  });
}
