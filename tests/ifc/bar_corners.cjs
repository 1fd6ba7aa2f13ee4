// Prints the corners of each IfcReinforcingBar as web-ifc meshes it: JSON, by GlobalId, in world millimetres.
const fs = require("fs");
const webIfc = require("web-ifc");

async function main(path) {
  const api = new webIfc.IfcAPI();
  await api.Init();
  const model = api.OpenModel(fs.readFileSync(path));
  const bars = {};
  api.StreamAllMeshesWithTypes(model, [webIfc.IFCREINFORCINGBAR], (mesh) => {
    const corners = new Map();
    for (let n = 0; n < mesh.geometries.size(); n++) {
      const { geometryExpressID, flatTransformation: m } = mesh.geometries.get(n);
      const geometry = api.GetGeometry(model, geometryExpressID);
      const v = api.GetVertexArray(geometry.GetVertexData(), geometry.GetVertexDataSize());
      for (let at = 0; at < v.length; at += 6) {
        const [east, up, south] = [0, 1, 2].map((row) => {
          const metres = m[row] * v[at] + m[row + 4] * v[at + 1] + m[row + 8] * v[at + 2] + m[row + 12];
          return Math.round(metres * 1e5) / 100;
        });
        corners.set(`${east} ${south} ${up}`, [east, -south, up]);
      }
    }
    bars[api.GetLine(model, mesh.expressID).GlobalId.value] = [...corners.values()];
  });
  console.log(JSON.stringify(bars));
}

main(process.argv[2]);
