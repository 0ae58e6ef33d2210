// PostGraphile over the benchmark's tables, with one worker for each core. Arguments: database URL, port.
import cluster from "node:cluster";
import { createServer } from "node:http";
import { availableParallelism } from "node:os";
import { postgraphile } from "postgraphile";
import { makePgService } from "postgraphile/adaptors/pg";
import { grafserv } from "postgraphile/grafserv/node";
import { PostGraphileAmberPreset } from "postgraphile/presets/amber";

const [connectionString, port] = process.argv.slice(2);
const workers = availableParallelism();

if (cluster.isPrimary) {
  for (let started = 0; started < workers; started++) cluster.fork();
} else {
  const poolConfig = { max: Math.ceil(16 / workers) };
  const pgServices = [makePgService({ connectionString, schemas: ["public"], pubsub: false, poolConfig })];
  const graphql = postgraphile({ extends: [PostGraphileAmberPreset], pgServices });
  await graphql.getSchema();
  const server = createServer();
  await graphql.createServ(grafserv).addTo(server);
  server.listen(Number(port), "127.0.0.1");
}
