// Subscribes to some nodes, and prints each change: opcua-watch.js URL PKI_FOLDER PATH...
import { AttributeIds, OPCUAClient, TimestampsToReturn } from 'node-opcua-client';
import { OPCUACertificateManager } from 'node-opcua-certificate-manager';

const [url, rootFolder, ...paths] = process.argv.slice(2);
const client = OPCUAClient.create({ clientCertificateManager: new OPCUACertificateManager({ rootFolder }) });
await client.connect(url);
const session = await client.createSession();
const namespace = (await session.readNamespaceArray()).indexOf('urn:windsift:forecasts');
const subscription = await session.createSubscription2({ requestedPublishingInterval: 100, publishingEnabled: true });
for (const path of paths) {
  const item = await subscription.monitor({ nodeId: `ns=${namespace};s=${path}`, attributeId: AttributeIds.Value }, { samplingInterval: 100, queueSize: 10 }, TimestampsToReturn.Both);
  item.on('changed', ({ value, statusCode, sourceTimestamp }) => console.log(`${path} ${value.value} ${statusCode.name} ${sourceTimestamp?.toISOString()}`));
}
