// Draws one pitch of a gear many times over, so that a whole gear costs the memory of one tooth.

const CONTOUR_POINTS = 24;
const [METAL, PAINTED, LINE, CONTOUR, STRESSED] = [0, 1, 2, 3, 4];

const VERTEX_SHADER = `#version 300 es
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
uniform mat4 pose;
uniform mat3 axes;
uniform vec3 target, zoom;
uniform float pitch, firstTooth;
out vec3 seenPoint, seenNormal;
out vec2 onGrid, onFlank;
invariant gl_Position;
void main() {
  float angle = pitch * (firstTooth + float(gl_InstanceID));
  mat3 turn = mat3(cos(angle), sin(angle), 0, -sin(angle), cos(angle), 0, 0, 0, 1);
  seenPoint = ((pose * vec4(turn * point, 1)).xyz - target) * axes;
  gl_Position = vec4(seenPoint * zoom, 1);
  seenNormal = mat3(pose) * turn * normal * axes;
  onGrid = uv;
  onFlank = vec2(point.z, length(point.xy));
}`;

const FRAGMENT_SHADER = `#version 300 es
precision highp float;
uniform sampler2D field, ramp;
uniform vec4 color;
uniform vec2 contour[${CONTOUR_POINTS}];
uniform float filled, pixel;
in vec3 seenPoint, seenNormal;
in vec2 onGrid, onFlank;
out vec4 result;

// Distance to the contact's outline in mm, negative inside.
float beyondContour() {
  float nearest = 1e30, side = 1.;
  vec2 a = contour[${CONTOUR_POINTS - 1}] - onFlank;
  for (int i = 0; i < ${CONTOUR_POINTS}; i++) {
    vec2 b = contour[i] - onFlank, edge = b - a;
    nearest = min(nearest, length(a + edge * clamp(-dot(a, edge) / (dot(edge, edge) + 1e-12), 0., 1.)));
    if (a.y > 0. != b.y > 0. && a.x - a.y * edge.x / edge.y > 0.) side = -side;
    a = b;
  }
  return side * nearest;
}

void main() {
  vec4 tint = color;
#if MODE == ${CONTOUR}
  float beyond = beyondContour() / pixel;
  tint.a *= max(1. - smoothstep(.6, 1.6, abs(beyond)), beyond < 0. ? filled : 0.);
#elif MODE != ${LINE}
  vec3 n = normalize(gl_FrontFacing ? seenNormal : -seenNormal);
#if MODE == ${PAINTED}
  vec2 size = vec2(textureSize(field, 0));
  vec4 paint = texture(ramp, vec2(texture(field, (onGrid * (size - 1.) + .5) / size).r, .5));
  tint.rgb = mix(tint.rgb, paint.rgb, paint.a);
#elif MODE == ${STRESSED}
  tint.rgb = texture(ramp, vec2(onGrid.x, .5)).rgb;
  n = normalize(cross(dFdx(seenPoint), dFdy(seenPoint)));
#endif
  float key = max(dot(n, normalize(vec3(-.35, .6, .72))), 0.);
  float light = .48 + .38 * key + .24 * abs(n.z);
  tint.rgb = MODE == ${STRESSED} ? tint.rgb * (.3 + .66 * light) : tint.rgb * light + .08 * pow(key, 24.);
#endif
  result = vec4(tint.rgb * tint.a, tint.a);
}`;

class Renderer {
  // Null if the browser has no WebGL 2.
  static on(canvas) {
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    return gl && new Renderer(canvas, gl);
  }

  constructor(canvas, gl) {
    Object.assign(this, { canvas, gl, programs: new Map(), uploads: new WeakMap() });
    gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
    [gl.BLEND, gl.SCISSOR_TEST, gl.POLYGON_OFFSET_FILL].forEach(feature => gl.enable(feature));
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    gl.depthFunc(gl.LEQUAL);
    gl.polygonOffset(1, 1);
  }

  // Begins a part of the picture. `box` is left, bottom, width and height as shares of the canvas.
  look(camera, reach, box = [0, 0, 1, 1]) {
    const { canvas, gl } = this, density = Math.min(Math.max(devicePixelRatio, 1.5), 2);
    const size = [canvas.clientWidth, canvas.clientHeight].map(side => Math.round(side * density));
    if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    const area = box.map((share, i) => Math.round(share * size[i % 2])), aspect = area[2] / area[3];
    gl.viewport(...area);
    gl.scissor(...area);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    const height = Math.max(camera.half_height, camera.half_width / aspect);
    this.view = {
      axes: [...cross(camera.up, camera.toward), ...camera.up, ...camera.toward],
      target: camera.target,
      zoom: [1 / (height * aspect), 1 / height, -1 / reach],
      pixel: 2 * height * density / area[3],
      box,
    };
  }

  // Where a point lies in the latest view, as shares of the canvas from its left and bottom.
  project(point) {
    const { axes, target, zoom, box } = this.view, offset = plus(point, target, -1);
    return [0, 1].map(i => box[i] + box[2 + i] * (1 + zoom[i] * dot(offset, axes.slice(3 * i))) / 2);
  }

  // Draws `copies` of a part ("body", "flank" or "edges") of a surface, from tooth `firstTooth` on.
  draw(mode, surface, part, { pose = IDENTITY, pitch = 0, firstTooth = 0, copies = 1, ...look }) {
    const { gl, view } = this, at = this.#use(mode), opacity = look.opacity ?? 1;
    gl.uniformMatrix4fv(at("pose"), false, pose);
    gl.uniformMatrix3fv(at("axes"), false, view.axes);
    gl.uniform3fv(at("target"), view.target);
    gl.uniform3fv(at("zoom"), view.zoom);
    gl.uniform4f(at("color"), ...look.color.map(value => value / 255), opacity);
    const numbers = { pitch, firstTooth, pixel: view.pixel, filled: look.filled ?? 0 };
    for (const name in numbers) gl.uniform1f(at(name), numbers[name]);
    if (look.contour) gl.uniform2fv(at("contour"), look.contour);
    if (look.ramp) this.#texture(at("ramp"), 0, look.ramp, gl.RGBA, [1, look.ramp.length / 4], gl.NEAREST);
    if (look.field) this.#texture(at("field"), 1, look.field.levels, gl.LUMINANCE, look.field.shape, gl.LINEAR);
    [[surface.points, 3], [surface.normals, 3], [surface.uv, 2]].forEach(([values, size], index) => {
      this.#buffer(gl.ARRAY_BUFFER, values);
      gl.enableVertexAttribArray(index);
      gl.vertexAttribPointer(index, size, this.#type(values), true, 0, 0);
    });
    const indices = surface[part], shape = part === "edges" ? gl.LINES : gl.TRIANGLES;
    this.#buffer(gl.ELEMENT_ARRAY_BUFFER, indices);
    gl[look.throughMetal ? "disable" : "enable"](gl.DEPTH_TEST);
    gl.depthMask(opacity === 1 && mode !== CONTOUR);
    gl.drawElementsInstanced(shape, indices.length, this.#type(indices), 0, copies);
  }

  #type(values) {
    const { gl } = this;
    return {
      Float32Array: gl.FLOAT, Int8Array: gl.BYTE, Uint16Array: gl.UNSIGNED_SHORT, Uint32Array: gl.UNSIGNED_INT,
    }[values.constructor.name];
  }

  // Makes a mode's program current, and returns the way to its uniforms.
  #use(mode) {
    const { gl, programs } = this;
    if (!programs.has(mode)) {
      const program = gl.createProgram(), places = {};
      for (const [kind, text] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
        const shader = gl.createShader(kind);
        gl.shaderSource(shader, text.replace("\n", `\n#define MODE ${mode}\n`));
        gl.compileShader(shader);
        gl.attachShader(program, shader);
      }
      gl.linkProgram(program);
      if (!gl.getProgramParameter(program, gl.LINK_STATUS)) console.error(gl.getProgramInfoLog(program));
      programs.set(mode, [program, name => places[name] ??= gl.getUniformLocation(program, name)]);
    }
    const [program, at] = programs.get(mode);
    gl.useProgram(program);
    return at;
  }

  #buffer(target, values) {
    const { gl, uploads } = this, fresh = !uploads.has(values);
    if (fresh) uploads.set(values, gl.createBuffer());
    gl.bindBuffer(target, uploads.get(values));
    if (fresh) gl.bufferData(target, values, gl.STATIC_DRAW);
  }

  #texture(place, slot, values, format, [rows, columns], filter) {
    const { gl, uploads } = this, fresh = !uploads.has(values), flat = gl.TEXTURE_2D;
    if (fresh) uploads.set(values, gl.createTexture());
    gl.activeTexture(gl.TEXTURE0 + slot);
    gl.bindTexture(flat, uploads.get(values));
    gl.uniform1i(place, slot);
    if (!fresh) return;
    gl.texImage2D(flat, 0, format, columns, rows, 0, format, gl.UNSIGNED_BYTE, values);
    [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER].forEach(key => gl.texParameteri(flat, key, filter));
    [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T].forEach(key => gl.texParameteri(flat, key, gl.CLAMP_TO_EDGE));
  }
}
