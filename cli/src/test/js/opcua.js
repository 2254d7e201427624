// An OPC UA client that is not Milo: opcua.js URL PKI_FOLDER [USER PASSWORD]
import { AttributeIds, DataChangeFilter, DataChangeTrigger, DataType, DeadbandType, MessageSecurityMode, OPCUAClient, SecurityPolicy, TimestampsToReturn, UserTokenType, readUAAnalogItem } from 'node-opcua-client';
import { OPCUACertificateManager } from 'node-opcua-certificate-manager';

const [url, rootFolder, userName, password] = process.argv.slice(2);
const client = OPCUAClient.create({
  connectionStrategy: { maxRetry: 0 },
  clientCertificateManager: new OPCUACertificateManager({ rootFolder, automaticallyAcceptUnknownCertificate: true }),
  ...(userName && { securityMode: MessageSecurityMode.SignAndEncrypt, securityPolicy: SecurityPolicy.Basic256Sha256 }),
});
await client.connect(url);
const session = await client.createSession(password ? { type: UserTokenType.UserName, userName, password } : undefined);

async function children(nodeId) {
  const { references } = await session.browse({ nodeId, referenceTypeId: 'HierarchicalReferences', includeSubtypes: true, resultMask: 63 });
  return Object.fromEntries(references.map((reference) => [reference.browseName.name, reference.nodeId]));
}
const show = ({ value, statusCode, sourceTimestamp }) => `${value.value?.toFixed?.(4) ?? value.value?.toISOString?.() ?? value.value} ${statusCode.name} ${sourceTimestamp.toISOString()}`;

const sensors = await children((await children('ObjectsFolder')).Sensors);
for (const [id, folder] of Object.entries(sensors)) {
  for (const [name, nodeId] of Object.entries(await children((await children(folder)).H02))) {
    console.log('read', id, name, show(await session.read({ nodeId, attributeId: AttributeIds.Value })));
  }
}

for (const root of ['Farms', 'Meters']) {
  for (const [id, folder] of Object.entries(await children((await children('ObjectsFolder'))[root]))) {
    const nodeId = (await children((await children(folder)).H02)).Power;
    console.log('read', root, id, show(await session.read({ nodeId, attributeId: AttributeIds.Value })));
  }
}

const valueOf = async (nodeId) => (await session.read({ nodeId, attributeId: AttributeIds.Value })).value.value;
const ahead = await children((await children(sensors['live/1'])).H02);
const meter = await children((await children((await children('ObjectsFolder')).Meters)).grid);
for (const nodeId of [ahead.Speed, ahead.Above3, meter.MeasuredPower]) {
  // The library's own way to read an analog item, which goes by the standard's browse names.
  const { engineeringUnits: unit, engineeringUnitsRange: range } = await readUAAnalogItem(session, nodeId);
  const { references: [type] } = await session.browse({ nodeId, referenceTypeId: 'HasTypeDefinition', resultMask: 63 });
  console.log(`analog ${nodeId.value} ${type.browseName.name} ${unit.displayName.text} ${unit.unitId} ${range.low} ${range.high}`);
}
const build = await valueOf('i=2260');
console.log('build', build.productName, build.softwareVersion);
console.log('uri', (await valueOf('i=2254'))[0]);

const nodeId = ahead.Speed;
console.log('write', (await session.write({ nodeId, attributeId: AttributeIds.Value, value: { value: { dataType: DataType.Float, value: 1 } } })).name);
const subscription = await session.createSubscription2({ requestedPublishingInterval: 100, publishingEnabled: true });
const filter = new DataChangeFilter({ trigger: DataChangeTrigger.StatusValue, deadbandType: DeadbandType.Percent, deadbandValue: 1 });
console.log('deadband', (await subscription.monitor({ nodeId, attributeId: AttributeIds.Value }, { filter }, TimestampsToReturn.Both)).statusCode.name);
const item = await subscription.monitor({ nodeId, attributeId: AttributeIds.Value }, { samplingInterval: 100, queueSize: 10 }, TimestampsToReturn.Both);
item.on('changed', (value) => console.log('notified', show(value)));
