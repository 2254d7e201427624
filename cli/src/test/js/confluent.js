// Publishes readings and decodes their forecasts with Confluent's own serde: confluent.js BOOTSTRAP REGISTRY_URL
import { readFileSync } from 'node:fs';
import registry from '@confluentinc/schemaregistry';
import kafkajs from 'kafkajs';

const [bootstrap, url] = process.argv.slice(2);
const { SchemaRegistryClient, AvroSerializer, AvroDeserializer, SerdeType, HeaderSchemaIdSerializer } = registry;
const client = SchemaRegistryClient.newClient({ baseURLs: [url] });
const kafka = new kafkajs.Kafka({ brokers: [bootstrap], logLevel: kafkajs.logLevel.NOTHING });

// A newer version of the reading, with a field that windsift has never heard of.
const newer = JSON.parse(readFileSync(new URL('../../../../schemas/src/main/avro/reading.avsc', import.meta.url)));
newer.fields.splice(2, 0, { name: 'battery_volts', type: 'double', default: 0 });
await client.register('wind.readings-value', { schemaType: 'AVRO', schema: JSON.stringify(newer) }, false);
client.clearLatestCaches();

const framings = {
  'js-prefix': new AvroSerializer(client, SerdeType.VALUE, { useLatestVersion: true }),
  'js-header': new AvroSerializer(client, SerdeType.VALUE, { useLatestVersion: true, schemaIdSerializer: HeaderSchemaIdSerializer }),
};
const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.LegacyPartitioner });
await producer.connect();
for (const [key, serializer] of Object.entries(framings)) {
  const headers = {};
  const reading = {
    sensor_id: key, timestamp: Date.parse('2024-03-01T00:00:00Z'), battery_volts: 12.6, wind_speed: 6.5, wind_direction: 270, period_seconds: 600,
  };
  const value = await serializer.serialize('wind.readings', reading, headers);
  console.log('sent', key, Object.keys(headers).join());
  await producer.send({ topic: 'wind.readings', messages: [{ key, value, headers }] });
}

const deserializer = new AvroDeserializer(client, SerdeType.VALUE, {});
const awaited = new Set(Object.keys(framings));
const consumer = kafka.consumer({ groupId: 'js', readUncommitted: false });
await consumer.subscribe({ topic: 'wind.forecasts', fromBeginning: true });
await consumer.run({
  async eachMessage({ topic, message }) {
    const forecast = await deserializer.deserialize(topic, message.value, message.headers);
    if (awaited.delete(forecast.sensor_id)) {
      console.log('forecast', forecast.sensor_id, forecast.status, forecast.horizons.length, forecast.horizons[0].speed);
    }
    if (awaited.size === 0) process.exit(0);
  },
});
