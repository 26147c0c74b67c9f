import { parentPort } from 'node:worker_threads';
import { PartGroup, type Order } from './part-group.ts';

const group = new PartGroup();

parentPort?.on('message', (order: Order) => parentPort?.postMessage(group.obey(order)));
